"""Find spans of a cleaned text again in the text that the user has."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from difflib import SequenceMatcher

from revenge_ml.corpus.text.scripts import UNSPACED, has_unspaced_script

# From Greek to Malayalam, then Georgian, Ethiopic and Korean.
_OTHER_ALPHABETS = "\u0370-\u0dff\u10a0-\u10ff\u1200-\u137f\uac00-\ud7a3"
_WORD = re.compile(f"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[{_OTHER_ALPHABETS}]+|[{UNSPACED}]")
_TOKEN = re.compile(r"\w+|\S")
_MOST_REMOVED, _MOST_CHANGED = 2000, 4


def raw_spans(raw: str, cleaned: str, spans: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """Return where each span of ``cleaned`` lies in ``raw``.

    A span runs from its first word to its last, with the marks that cling to them.

    >>> raw = "Tom &amp; I  ran.  [Far](http://a.example/far) off."
    >>> raw_spans(raw, "Tom & I ran. Far off.", [(0, 12), (13, 21)])
    [(0, 17), (19, 51)]
    """
    if raw == cleaned:
        return list(spans)
    ours, theirs = _shared_words(cleaned, raw)
    found, done = [], 0
    for start, end in spans:
        first, last = bisect_left(ours, (start, 0)), bisect_right(ours, (end, 0)) - 1
        if first > last:
            found.append((done, done))
            continue
        begin = _outward(raw, theirs[first][0], cleaned[start : ours[first][0]], -1)
        begin = max(begin, done)
        done = _outward(raw, theirs[last][1], cleaned[ours[last][1] : end], 1)
        found.append((begin, done))
    return found


def moved_span(span: tuple[int, int], source: str, target: str) -> tuple[int, int] | None:
    """Return where a span of one cleaning of a text lies in another, or None if it is not there.

    >>> moved_span((0, 7), "I agree.", "> I will go.\\nI agree.")
    (13, 20)
    """
    if source == target:
        return span
    ours, theirs = (list(_TOKEN.finditer(text)) for text in (source, target))
    matcher = SequenceMatcher(None, [token[0] for token in ours], [token[0] for token in theirs])
    shared = []
    for here, there, count in matcher.get_matching_blocks():
        for step in range(count):
            token, twin = ours[here + step], theirs[there + step]
            start, end = max(span[0], token.start()), min(span[1], token.end())
            if start < end:
                shift = twin.start() - token.start()
                shared.append((start + shift, end + shift))
    return (shared[0][0], shared[-1][1]) if shared else None


def _outward(raw: str, at: int, beyond: str, step: int) -> int:
    """Move away from a word, over its marks and as many further ones as ``beyond`` holds."""
    gaps = len(re.findall(r"\s+", beyond))
    while 0 <= (place := at + min(step, 0)) < len(raw):
        if raw[place].isspace() and not raw[place - step].isspace() and (gaps := gaps - 1) < 0:
            break
        if has_unspaced_script(raw[place]):  # the next word, with no space before it
            break
        at += step
    return at


def _shared_words(cleaned: str, raw: str) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
    """Cleaning removes words and changes a few, so after a difference two that agree resume."""
    ours, theirs = ([word.span() for word in _WORD.finditer(text)] for text in (cleaned, raw))
    these, those = _WORD.findall(cleaned), _WORD.findall(raw)
    pairs, at = [], 0
    for place, word in enumerate(these):
        if those[at : at + 1] != [word]:
            reach = _MOST_REMOVED if place % _MOST_CHANGED == 0 else _MOST_CHANGED * 4
            wanted, later = these[place : place + 2], range(at, min(at + reach, len(those)))
            fits = (n for n in later if those[n] == word and those[n : n + len(wanted)] == wanted)
            if (found := next(fits, None)) is None:
                continue
            at = found
        pairs.append((place, at))
        at += 1
    return [ours[place] for place, _ in pairs], [theirs[at] for _, at in pairs]
