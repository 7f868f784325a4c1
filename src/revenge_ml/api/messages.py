"""Show the package's messages during a call from Python, unless the user has set up logging."""

import logging
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape

from revenge_ml.passwords import redact

_OBVIOUS = "Reading the column 'text' of DataFrame."
_NOTE = "font-size: .9em; opacity: .7"
_WARNING = "font-size: .9em; border-left: 3px solid #d9730d; padding-left: .6em"


@contextmanager
def showing_messages(reworded: Callable[[str], str]) -> Iterator[None]:
    """For the length of the block, show each message once. Afterwards logging is as it was."""
    # The downloader's tqdm asks a notebook for widgets, and does well without them.
    warnings.filterwarnings("ignore", "IProgress not found")
    logger = logging.getLogger("revenge_ml")
    if logger.hasHandlers():
        yield
        return
    handler, level = _Messages(reworded), logger.level
    logger.addHandler(handler)
    logger.setLevel(level or logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


class _Messages(logging.Handler):
    def __init__(self, reworded: Callable[[str], str]) -> None:
        super().__init__()
        self._reworded, self._shown = reworded, {_OBVIOUS}

    def emit(self, record: logging.LogRecord) -> None:
        is_warning = record.levelno >= logging.WARNING
        line = "Warning: " * is_warning + self._reworded(redact(record.getMessage()))
        if line in self._shown:
            return
        self._shown.add(line)
        if not _in_notebook():
            print(line, file=sys.stderr, flush=True)
            return
        # A notebook paints all of standard error red, as if something had failed.
        html = f'<div style="{_WARNING if is_warning else _NOTE}">{escape(line)}</div>'
        sys.modules["IPython"].display.display({"text/plain": line, "text/html": html}, raw=True)


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
