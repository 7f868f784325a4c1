"""What a command says after Ctrl-C: which of its files were written, and what else is kept."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any

from revenge_ml import formats
from revenge_ml.output import STANDARD

CACHED = "The work on texts so far is cached, and need not be done again."
RUNS = "Finished runs are kept, and one that had begun is marked KILLED."
_OUTPUTS = ("output", "passages", "html", "export")

_Changes = dict[Path, int]


class InterruptedCommandError(Exception):
    """Carries the message past Typer, which would take a KeyboardInterrupt in silence."""


def saying_what_is_kept(command: Callable[..., None], kept: str) -> Callable[..., None]:
    """Return the command. If interrupted, it names the files that it wrote, and adds ``kept``."""

    @wraps(command)
    def wrapper(**given: Any) -> None:
        outputs = [given[name] for name in _OUTPUTS if given.get(name)]
        before = _last_changes(outputs)
        try:
            command(**given)
        except KeyboardInterrupt:
            if given.get("ray"):
                message = (
                    f"Any finished parts are in {given['output']}, and the same command goes on "
                    "from there."
                )
            else:
                message = " ".join(filter(None, [_about_files(outputs, before), kept]))
            raise InterruptedCommandError(message or "Nothing was written.") from None

    return wrapper


def _about_files(outputs: list[Path], before: _Changes) -> str:
    """Return which outputs were written. A file takes its name only once it is whole."""
    now = _last_changes(outputs)
    written = [str(file) for file, time in now.items() if before.get(file) != time]
    untouched = [str(file) for file in outputs if file in before and str(file) not in written]
    sentences = []
    if written:
        sentences.append(f"Wrote only {formats.some(written)}.")
    elif any(output != STANDARD for output in outputs):
        sentences.append("No file was written.")
    if untouched:
        sentences.append(f"Left as before: {formats.some(untouched)}.")
    if STANDARD in outputs:
        sentences.append("Standard output is incomplete.")
    return " ".join(sentences)


def _last_changes(outputs: list[Path]) -> _Changes:
    changes = {}
    for output in outputs:
        with suppress(OSError):
            for path in sorted(output.iterdir()) if output.is_dir() else [output]:
                if path.is_file() and not path.name.startswith("."):
                    changes[path] = path.stat().st_mtime_ns
    return changes
