"""A text as a page shows it: without Markdown's signs, and with its quotations where they stood."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from revenge_ml.corpus import Document
from revenge_ml.report.markup import find_markup, without_markup

QUOTATION = "quotation"
# Where two overlap, the later shows.
_STYLES = ("", "stressed", "struck", "bullet", "sign")
_LONGEST_QUOTATION = 1000


class Piece(NamedTuple):
    """What is shown at the character ``start`` of the text. ``style`` is its class on the page."""

    start: int
    text: str
    style: str


class ShownText:
    """Spans count the characters of ``Document.text``, whatever is hidden or put in."""

    def __init__(self, document: Document) -> None:
        self._text = document.text
        self._styles = np.zeros(len(self._text), np.uint8)
        for start, end, style in find_markup(self._text):
            self._styles[start:end] = np.maximum(self._styles[start:end], _STYLES.index(style))
        self._quoted = quotations_by_place(document)
        self._places = sorted(self._quoted)

    def pieces(self, start: int, end: int, cuts: Iterable[int] = ()) -> Iterator[Piece]:
        """Return a span in pieces, cut at ``cuts`` and wherever the style changes.

        A quotation comes with the character that follows it, or else with the end of the text.
        """
        changes = start + 1 + np.flatnonzero(np.diff(self._styles[start:end]))
        quoted = self._places[bisect_left(self._places, start) : bisect_left(self._places, end)]
        for first, last in pairwise(sorted({start, end, *cuts, *quoted, *changes.tolist()})):
            yield from self._quotation(first)
            style = _STYLES[self._styles[first]]
            if style == "bullet":
                yield Piece(first, "\u2022", "")
            elif style != "sign":
                yield Piece(first, self._text[first:last], style)
        if end == len(self._text):
            yield from self._quotation(end)

    def _quotation(self, at: int) -> Iterator[Piece]:
        if at in self._quoted:
            text = self._quoted[at]
            if len(text) > _LONGEST_QUOTATION:  # an e-mail may quote a whole thread
                left_out = len(text) - _LONGEST_QUOTATION
                text = f"{text[:_LONGEST_QUOTATION]}\u2026 [{left_out:,} more characters]"
            yield Piece(at, text, QUOTATION)


def quotations_by_place(document: Document) -> dict[int, str]:
    """Return what is quoted before each character, without Markdown's signs. Neighbours join."""
    quoted = defaultdict(list)
    for at, text in document.quotations:
        quoted[at].append(without_markup(text))
    return {at: "\n\n".join(texts) for at, texts in quoted.items()}
