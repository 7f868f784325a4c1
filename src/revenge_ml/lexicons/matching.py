"""Which words of a text an entry of a list stands for."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from revenge_ml.stemming import new_stemmer

WORD = re.compile(r"[^\W_]+(?:['\u2019-][^\W_]+)*")
_PART = re.compile(rf"(?>{WORD.pattern})\*?")
# Marks such as the stops of "u.s." are ignored, as in a text. An emoticon would be left a letter.
_ENTRY = re.compile(rf"'?{_PART.pattern}(?:[ ./?!'&-]+{_PART.pattern})*[.?!']*")


class Pattern(NamedTuple):
    """One word of an entry: itself, a beginning followed by ``*``, or a stem."""

    text: str
    stemmed: bool

    @property
    def exact(self) -> bool:
        return not self.stemmed and not self.text.endswith("*")


def is_entry(entry: str) -> bool:
    """Whether a text could hold it.

    >>> [is_entry(entry) for entry in ("get even", "aveng*", "u.s.", ":d", "*ing")]
    [True, True, True, False, False]
    """
    return _ENTRY.fullmatch(entry) is not None


def patterns(entry: str, stemmed: bool) -> tuple[Pattern, ...]:
    """Return a pattern for each word of the entry."""
    parts = _PART.findall(entry.lower())
    return tuple(Pattern(part, stemmed and not part.endswith("*")) for part in parts)


class Matcher:
    """An index of many patterns, which finds those that a lower-case word fits."""

    def __init__(self, wanted: Iterable[Pattern]) -> None:
        unique = dict.fromkeys(wanted)
        self._exact = {pattern.text: pattern for pattern in unique if pattern.exact}
        self._stems = {pattern.text: pattern for pattern in unique if pattern.stemmed}
        self._starts = {
            pattern.text[:-1]: pattern for pattern in unique if pattern.text.endswith("*")
        }
        self._lengths = sorted(set(map(len, self._starts)))

    def match(self, words: Iterable[str]) -> Iterator[tuple[Pattern, ...]]:
        """For each word, the patterns that it fits."""
        # Not kept on the object: a stemmer can be neither pickled nor shared between threads.
        stem = new_stemmer()
        for word in words:
            found = [self._starts.get(word[:n]) for n in self._lengths if n <= len(word)]
            found.append(self._exact.get(word))
            if self._stems:
                found.append(self._stems.get(stem(word)))
            yield tuple(filter(None, found))
