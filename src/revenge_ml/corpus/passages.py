"""Cut a text into passages of whole sentences."""

import re
from collections.abc import Iterator

_SENTENCE_END = re.compile(r"""[.!?]+["')]*\s+|\n\s*""")
_SPACE = re.compile(r"\s+")


def passage_spans(text: str, words: int) -> Iterator[tuple[int, int]]:
    """Spans of whole sentences, each of at least ``words`` words but for the last.

    >>> list(passage_spans("One two. Three. Four five six. End", 3))
    [(0, 16), (16, 31), (31, 34)]
    """
    ends = {match.end() for match in _SENTENCE_END.finditer(text)}
    start = count = 0
    for gap in _SPACE.finditer(text):
        count += 1
        # Some people write without full stops.
        if (count >= words and gap.end() in ends) or count >= words + 60:
            yield start, gap.end()
            start, count = gap.end(), 0
    if start < len(text):
        yield start, len(text)
