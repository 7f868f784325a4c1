"""Progress of a long step, on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from tqdm import tqdm

_QUIET_SECONDS = 2.0
_SECONDS_BETWEEN_LINES = 15.0


class Progress(Protocol):
    """What a step reports to. It may set ``total`` once it knows."""

    total: float | None

    def update(self, n: int = 1, /) -> object:
        """Record that ``n`` more units are done."""


@contextmanager
def progress(description: str, total: int | None, unit: str) -> Iterator[Progress]:
    """Show the rate and, given a total, the time left, once a step has run for two seconds."""
    scaled = total is None or total >= 10_000
    # A notebook redraws a line as a terminal does.
    if sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel"):
        with tqdm(
            desc=description,
            total=total,
            unit=f" {unit}",
            unit_scale=scaled,
            delay=_QUIET_SECONDS,
            smoothing=0.05,
            dynamic_ncols=True,
        ) as bar:
            yield bar
    else:
        lines = _Lines(description, total, unit, scaled)
        yield lines
        lines.finish()


def duration(seconds: float) -> str:
    """Return a rough length of time, in words.

    >>> duration(42.4), duration(600), duration(36_000)
    ('42 seconds', '10 minutes', '10 hours')
    """
    if seconds > 3 * 3600:
        return f"{seconds / 3600:,.0f} hours"
    return f"{seconds / 60:,.0f} minutes" if seconds > 90 else f"{seconds:.0f} seconds"


class _Lines:
    """Occasional whole lines: a redrawn bar would fill a log file with carriage returns."""

    def __init__(self, description: str, total: int | None, unit: str, scaled: bool) -> None:
        self.total: float | None = total
        self._description, self._unit, self._scaled = description, unit, scaled
        self._began = time.monotonic()
        self._due = self._began + _QUIET_SECONDS
        self._done = 0
        self._shown: int | None = None

    def update(self, n: int = 1, /) -> None:
        self._done += n
        # Early in a long step, start-up is most of the time spent and would inflate the time left.
        early = self._shown is None and self._done < (self.total or 0) / 100
        if n and time.monotonic() >= self._due + (_SECONDS_BETWEEN_LINES if early else 0):
            self._show()

    def finish(self) -> None:
        if self._shown not in (None, self._done):
            self._show()

    def _show(self) -> None:
        now = time.monotonic()
        # tqdm treats a total that has been passed as unknown.
        bounded = self.total and self._done <= self.total
        layout = "{n_fmt}/{total_fmt}, {remaining} left" if bounded else "{n_fmt}"
        line = tqdm.format_meter(
            self._done,
            self.total,
            now - self._began,
            prefix=self._description,
            unit=f" {self._unit}",
            unit_scale=self._scaled and max(self._done, self.total or 0) >= 100,
            bar_format="{desc}: " + layout + ", {rate_noinv_fmt}",
        )
        print(line, file=sys.stderr, flush=True)
        self._shown, self._due = self._done, now + _SECONDS_BETWEEN_LINES
