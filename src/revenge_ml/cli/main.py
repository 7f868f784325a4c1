"""The ``revenge-ml`` command. Commands import what they need when called, so --help is quick."""

import atexit
import gc
import signal
import sys
import traceback
from collections.abc import Callable
from types import FrameType, TracebackType
from typing import Annotated

import typer

from revenge_ml.cli import (
    compare,
    evaluate,
    explain,
    fetch,
    inspect,
    lexicon,
    methods,
    prevalence,
    profile,
    promote,
    reproduce,
    review,
    scan,
    score,
    stats,
    themes,
    ui,
)
from revenge_ml.cli.interruption import CACHED, RUNS, InterruptedCommandError, saying_what_is_kept
from revenge_ml.cli.terminal import configure_logging, report_error
from revenge_ml.errors import UserError
from revenge_ml.passwords import redact
from revenge_ml.protected_files import protecting_inputs

_ABOUT = """Measure themes of revenge in text.

Start with: revenge-ml inspect FILE. Each command then names the likely next one.

Three commands score texts. scan needs no labels, and is the one to try first. score uses a \
detector that you trained, and flags texts. themes gives the paper's word-vector scores, only for \
comparison with it.
"""
_ALIAS = "revenge-ml ui shows whether the alias had moved."
_INTERRUPTED = 130

app = typer.Typer(
    help=_ABOUT,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,  # they would print local variables, and with them texts
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib import metadata

        print("revenge-ml", metadata.version("revenge-ml"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True),
    ] = False,
) -> None:
    """Declare the options that come before any command."""


def _run() -> None:
    """Train and test a detector, or with -m several: revenge-ml run [-m] KEY=VALUE ..."""
    # Listed for --help. ``main`` hands the arguments to Hydra before Typer sees them.


_PAPER = "The paper's tools"
# The jobs in the order of a study. Each command has what Ctrl-C keeps beside its files.
_JOBS: dict[str, dict[str, tuple[Callable[..., None], str]]] = {
    "1. Read and score, with no labels": {
        "inspect": (inspect.inspect, ""),
        "scan": (scan.scan, CACHED),
    },
    "2. Label a sample, estimate, and write up": {
        "review": (review.review_texts, f"Earlier verdicts are kept. {CACHED}"),
        "prevalence": (prevalence.prevalence, CACHED),
        "methods": (methods.methods, ""),
    },
    "3. Train and use a detector of your own": {
        "run": (_run, RUNS),
        "compare": (compare.compare, ""),
        "ui": (ui.ui, ""),
        "promote": (promote.promote, _ALIAS),
        "evaluate": (evaluate.evaluate, CACHED),
        "score": (score.score, CACHED),
        "explain": (explain.explain, CACHED),
    },
    "Upkeep": {
        "fetch": (fetch.fetch, "The models that had arrived whole are kept."),
        "rollback": (promote.rollback, _ALIAS),
        "migrate": (ui.migrate, "The store is as it was, or else upgraded in full."),
    },
    _PAPER: {
        "reproduce": (reproduce.reproduce, f"{RUNS} The same command skips those that finished."),
        "themes": (themes.themes, CACHED),
        "stats": (stats.stats, CACHED),
        "profile": (profile.profile, CACHED),
    },
}
for _job, _commands in _JOBS.items():
    for _name, (_command, _kept) in _commands.items():
        app.command(_name, rich_help_panel=_job)(saying_what_is_kept(_command, _kept))
app.add_typer(lexicon.app, name="lexicon", rich_help_panel=_PAPER)


def main(default_to_run: bool = False) -> None:
    """``python -m revenge_ml`` runs an experiment unless it is given another command."""
    arguments = sys.argv[1:]
    first = arguments[0] if arguments else ""
    # Imports make very many objects that last, and collecting among them slows start and exit.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    configure_logging()
    signal.signal(signal.SIGTERM, _terminate)
    sys.excepthook = _report_fault
    has_no_command = not first or (first.startswith("-") and first != "--version")
    try:
        if first == "run":
            _run_hydra(arguments[1:])
        elif _is_override(first) or (default_to_run and has_no_command):
            _run_hydra(arguments)
        else:
            _run_typer(arguments)
    except UserError as error:
        report_error(error)
        sys.exit(1)
    except (InterruptedCommandError, KeyboardInterrupt) as stop:
        print(f"Interrupted. {str(stop) or RUNS}", file=sys.stderr)
        sys.exit(_INTERRUPTED)


def _run_typer(arguments: list[str]) -> None:
    try:
        with protecting_inputs():
            app(arguments, prog_name="revenge-ml")
    except SystemExit as stop:
        if stop.code == _INTERRUPTED:  # before the command began, as when it waits for a pipe
            raise InterruptedCommandError("Nothing was written.") from None
        raise


def _is_override(argument: str) -> bool:
    return argument in ("-m", "--multirun") or ("=" in argument and not argument.startswith("-"))


def _run_hydra(arguments: list[str]) -> None:
    from revenge_ml.cli.run import run

    run(arguments)


def _report_fault(kind: type, error: BaseException, trace: TracebackType | None) -> None:
    sys.stderr.write(redact("".join(traceback.format_exception(error))))


def _terminate(number: int, frame: FrameType | None) -> None:
    """Unwind as Ctrl-C does, so that the run is closed and no partial file stays."""
    raise KeyboardInterrupt
