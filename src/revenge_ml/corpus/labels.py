"""Label cells -> 1 for the positive class and 0 for a control."""

import logging
from collections import Counter
from contextlib import suppress

from revenge_ml.corpus.records import Row, some
from revenge_ml.corpus.tables.columns import looks_like_name
from revenge_ml.errors import UserError
from revenge_ml.settings import option_hint

logger = logging.getLogger(__name__)

_USUAL = dict.fromkeys(("1", "yes", "y", "true", "t", "positive", "pos", "vengeful"), 1) | (
    dict.fromkeys(("0", "no", "n", "false", "f", "negative", "neg", "control", "controls"), 0)
)
_MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null"})
_HINT = option_hint("positive_label", "VALUE")


class Labeller:
    """Reads labels row by row, and at the end reports all that was wrong with them at once."""

    def __init__(self, positive_label: str | None, *, required: bool) -> None:
        self._positive = None if positive_label is None else _normal(positive_label)
        self._required = required
        self._values: Counter[str] = Counter()
        self._classes: Counter[int] = Counter()
        self._unknown: list[str] = []
        self._missing: list[str] = []

    def label(self, row: Row) -> int | None:
        """The row's class, or None if it has none."""
        value = row.label and _normal(row.label)
        if value in _MISSING and value != self._positive:
            if self._required and row.status == "ok" and row.text.strip():
                self._missing.append(row.where)
            return None
        self._values[_quote(value)] += 1
        if self._positive is not None:
            # "yes" and a cell that a spreadsheet turned into TRUE are the same label.
            label = int(_USUAL.get(value, value) == _USUAL.get(self._positive, self._positive))
        elif value in _USUAL:
            label = _USUAL[value]
        else:
            self._unknown.append(f"{row.where} ({_quote(value)})")
            return None
        self._classes[label] += 1
        return label

    def check(self) -> None:
        """Raise if the labels seen cannot be used."""
        values = some([f"{value} ({n:,})" for value, n in self._values.most_common()], 12)
        if self._unknown:
            raise UserError(
                f"Unknown label in {some(self._unknown)}. Use 1/0, yes/no or true/false, or name "
                f"the positive class with {_HINT}. The labels found are: {values}."
            )
        if self._missing:
            raise UserError(f"No label in {some(self._missing)}. Label or remove those rows.")
        if self._positive is not None and self._values and not self._classes[1]:
            raise UserError(
                f"No row has the positive label '{self._positive}'. The labels found are: "
                f"{values}. Give one of them to {_HINT}."
            )
        if self._required and len(self._classes) == 1:
            raise UserError(
                f"All labelled rows are of one class: {values}. Training needs both classes; add "
                f"rows of the other, or check {option_hint('label_column')}."
            )
        if self._positive is not None and len(self._values) > 2:
            logger.warning("Every label but '%s' counts as a control: %s", self._positive, values)


def _normal(value: str) -> str:
    """One spelling for 1, 1.0, 1,0 and 1E+00, and for any letter case."""
    value = value.strip().casefold()
    with suppress(ValueError):
        if (number := float(value.replace(",", "."))).is_integer():
            return str(int(number))
    return value


def _quote(value: str) -> str:
    return f"'{value}'" if looks_like_name(value) else "a long text"
