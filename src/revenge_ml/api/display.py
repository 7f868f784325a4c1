"""How a result shows itself, in a notebook and as plain text. Both say the same."""

import textwrap
from abc import ABC, abstractmethod
from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from revenge_ml import report
from revenge_ml.report import Shown

_WIDTH, _LONGEST_CELL = 100, 80


class Summary(NamedTuple):
    """What a result shows. Only a notebook shows ``png``, and the HTML ``page`` in a frame."""

    title: str
    tables: Sequence[Shown] = ()
    notes: Sequence[str] = ()
    cautions: Sequence[str] = ()
    png: Callable[[], bytes] | None = None
    page: str = ""


class Showable(ABC):
    """A result that a person can read as it is."""

    @abstractmethod
    def _summary(self) -> Summary:
        """Return what to show."""

    def _repr_html_(self) -> str:
        summary = self._summary()
        png = b64encode(summary.png()).decode() if summary.png else ""
        return report.render("result.html", summary=summary, png=png)

    def __repr__(self) -> str:
        summary = self._summary()
        lines = [*(f"Caution: {caution}" for caution in summary.cautions), *summary.notes]
        below = "\n".join(textwrap.fill(line, _WIDTH, subsequent_indent="  ") for line in lines)
        return "\n\n".join(filter(None, [summary.title, *map(_plain, summary.tables), below]))


def figures_table(title: str, metrics: Mapping[str, float]) -> Shown:
    """Return the headline figures, each with its interval."""
    positives, documents = int(metrics["positives"]), int(metrics["documents"])
    return Shown(
        f"{title}: {positives:,} positives and {documents - positives:,} controls, 95% intervals",
        list(report.TITLES.values()),
        [[report.with_interval(metrics, name) for name in report.TITLES]],
    )


def _plain(table: Shown) -> str:
    frame = pd.DataFrame(table.rows, columns=table.header)
    return f"{table.title}\n{frame.to_string(index=False, max_colwidth=_LONGEST_CELL)}"
