"""Results go to standard output; progress, warnings and errors to standard error."""

import logging
import shlex
import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table

from revenge_ml.passwords import redact


class _Stderr(logging.Handler):
    """What is said of an input is shown once, though a command may read it several times."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if record.name.startswith("revenge_ml.corpus."):
            if message in self._shown:
                return
            self._shown.add(message)
        prefix = "Warning: " if record.levelno >= logging.WARNING else ""
        print(prefix + redact(message), file=sys.stderr, flush=True)


def configure_logging() -> None:
    """Show the package's own messages. Worker processes call this too."""
    logger = logging.getLogger("revenge_ml")
    logger.handlers = [_Stderr()]
    logger.setLevel(logging.INFO)
    logger.propagate = False


def report_error(error: object) -> None:
    print(redact(f"Error: {error}"), file=sys.stderr, flush=True)


def command_line(*words: object) -> str:
    """Return a command that can be pasted into a shell.

    >>> command_line("scan", "wave 1.csv", "--top", 20)
    "revenge-ml scan 'wave 1.csv' --top 20"
    """
    return shlex.join(["revenge-ml", *map(str, words)])


def print_next(purpose: str, *commands: str) -> None:
    """End with the likely next command. ``purpose`` goes on from "Next, to"."""
    print(f"Next, to {purpose}:", *map(redact, commands), sep="\n  ")


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Cells wrap to fit a terminal, and are never cut or wrapped in a pipe."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for title in header:
        table.add_column(title, overflow="fold")
    for row in rows:
        table.add_row(*row)
    width = None if sys.stdout.isatty() else 10_000
    Console(width=width, markup=False, highlight=False, emoji=False).print(table)
