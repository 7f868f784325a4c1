"""Cut a text into pieces that are tagged one at a time, in bounded time and memory."""

import re
from collections.abc import Iterator
from typing import NamedTuple

PIECE_CHARACTERS = 100_000
# A tag depends on four tokens either side. With this much of its neighbours around it, a piece
# is tagged just as it would be inside the whole text.
CONTEXT_CHARACTERS = 2_000
# spaCy's tokenizer is quadratic in the length of a run without spaces: a wall of 100,000
# exclamation marks would take hours. No word is this long.
LONGEST_RUN = 500

_LONG_RUN = re.compile(rf"(?<!\S)\S{{{LONGEST_RUN + 1},}}")
_SURROGATE = re.compile("[\ud800-\udfff]")


class Piece(NamedTuple):
    """Part of a text, with context. It owns the tokens that start in ``text[first:last]``."""

    text: str
    offset: int
    first: int
    last: int


def cut(text: str) -> Iterator[Piece]:
    """Pieces that own each token of ``text`` once, in order. An empty text has none."""
    if not text.isascii():
        # spaCy cannot encode half a surrogate pair, which JSON exports of cut-off emoji contain.
        text = _SURROGATE.sub("\ufffd", text)
    begin = 0
    for run in _LONG_RUN.finditer(text):
        for end in range(run.start() + LONGEST_RUN, run.end(), LONGEST_RUN):
            yield from _overlapping(text, begin, end)
            begin = end
    yield from _overlapping(text, begin, len(text))


def _overlapping(text: str, begin: int, end: int) -> Iterator[Piece]:
    for first in range(begin, end, PIECE_CHARACTERS):
        last = min(first + PIECE_CHARACTERS, end)
        offset = max(begin, first - CONTEXT_CHARACTERS)
        with_context = text[offset : min(end, last + CONTEXT_CHARACTERS)]
        yield Piece(with_context, offset, first - offset, last - offset)
