"""Find a construct's phrases in a passage, and notice when one is denied."""

import math
import re
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

from revenge_ml.stemming import new_stemmer

GAP, STOP = "~", "."
_MOST_SKIPPED, _MOST_FORMS = 3, 10_000
_TOKEN = re.compile(r"[^\W_]+(?:'[a-z]+)?|[.!?,;:]")
_CUE_WORD = re.compile(r"[^\W_]+(?:['-][^\W_]+)*")
_MARKS = frozenset(".!?,;:")
_DENIALS = frozenset({"not", "never", "no", "without", "nor", "instead", "rather"})
_REACH_OF_A_DENIAL = 5
_NEW_CLAUSE = frozenset({STOP, "but", "so", "and", "until", "becaus", "wait", "help", "resist"})
_ENDINGS = {"ll": "will", "m": "am", "re": "are", "ve": "have", "d": "had"}
# Who does what to whom matters; whether they are a he or a she does not.
_SAME = {
    word: tuple(same.split())
    for same, words in {
        STOP: " ".join(_MARKS),
        "they": "he she",
        "them": "him her his their hers theirs",
        "they is": "he's she's they're",
        "it is": "it's",
        "that is": "that's",
        "what is": "what's",
        "was": "were",
        "was not": "weren't",
        "will not": "won't",
        "can not": "can't cant cannot",
        "do not": "dont",
        "did not": "didnt",
        "i am": "im",
        "go to": "gonna",
        "want to": "wanna",
    }.items()
    for word in words.split()
}

Key = TypeVar("Key", bound=Hashable)


@lru_cache(maxsize=200_000)
def _forms(word: str) -> tuple[str, ...]:
    """What a lower-case word counts as.

    >>> _forms("she'll"), _forms("didn't"), _forms("bullied")
    (('they', 'will'), ('did', 'not'), ('bulli',))
    """
    if word in _SAME:
        return _SAME[word]
    if word.endswith("n't"):
        return (*_forms(word[:-3]), "not")
    first, _, ending = word.partition("'")
    if ending in _ENDINGS:
        return (*_forms(first), _ENDINGS[ending])
    # A stemmer may not be shared between threads, and the cache makes a new one rare.
    return (new_stemmer()(word),)


def is_cue(cue: str) -> bool:
    """Return whether it is words or choices such as ``got|get``, with ``~`` between some."""
    places = cue.lower().split()
    words = (word for place in places if place != GAP for word in place.split("|"))
    ends = bool(places) and places[0] != STOP and GAP not in (places[0], places[-1])
    plain = all(word == STOP or _CUE_WORD.fullmatch(word) for word in words)
    forms = math.prod(place.count("|") + 1 for place in places)
    return ends and plain and forms <= _MOST_FORMS and (GAP, GAP) not in pairwise(places)


class Match(NamedTuple, Generic[Key]):
    """A cue that was found. ``start`` and ``end`` count words and punctuation marks."""

    key: Key
    start: int
    end: int
    denied: bool


@dataclass
class _Node(Generic[Key]):
    after: dict[str, "_Node[Key]"] = field(default_factory=dict)
    keys: list[Key] = field(default_factory=list)


class CueFinder(Generic[Key]):
    """All the cues in one tree of words, so that a passage is read once however many there are."""

    def __init__(self, cues: Iterable[tuple[Key, str]]) -> None:
        self._root: _Node[Key] = _Node()
        for key, cue in cues:
            nodes = [self._root]
            for place in cue.lower().split():
                choices = {tuple(_words(word)) or (GAP,) for word in place.split("|")}
                nodes = [_grow(node, words) for node in nodes for words in choices]
            for node in nodes:
                node.keys.append(key)

    def find(self, text: str) -> list[Match[Key]]:
        return self.find_among(cue_words(text))

    def find_among(self, words: list[str]) -> list[Match[Key]]:
        first = self._root.after
        found: list[Match[Key]] = []
        for start, word in enumerate(words):
            if word in first:
                _follow(first[word], words, start, start + 1, found)
        return found


def match_spans(text: str, matches: Iterable[Match[Key]]) -> Iterator[tuple[int, int]]:
    """Return where in the text these matches stand."""
    # This is the one letter whose small form is longer.
    tokens = _TOKEN.finditer(text.replace("\u0130", "I").lower())
    places = [token.span() for token in tokens for _ in _forms(token[0])]
    for match in matches:
        yield places[match.start][0], places[min(match.end, len(places)) - 1][1]


def cue_words(text: str) -> list[str]:
    """Return the text as cues meet it: stems and neutral pronouns, with ``STOP`` for each mark."""
    return [*_words(text.lower()), STOP]


def words_and_denials(text: str) -> Iterator[tuple[str, bool]]:
    """Return each word in lower case, and whether it is denied as a cue would be.

    >>> [word for word, denied in words_and_denials("I didn't hit back, I left.") if denied]
    ['hit', 'back']
    """
    reach = 0
    for word in _TOKEN.findall(text.lower()):
        forms = _forms(word)
        reach = 0 if forms[0] in _NEW_CLAUSE else reach
        if word not in _MARKS:
            yield word, reach > 0
        reach = _REACH_OF_A_DENIAL if forms[-1] in _DENIALS else reach - len(forms)


def _words(lowered: str) -> list[str]:
    return [form for forms in map(_forms, _TOKEN.findall(lowered)) for form in forms]


def _grow(node: _Node[Key], words: tuple[str, ...]) -> _Node[Key]:
    for word in words:
        node = node.after.setdefault(word, _Node())
    return node


def _follow(
    node: _Node[Key], words: list[str], start: int, at: int, found: list[Match[Key]]
) -> None:
    if node.keys:
        denied = _is_denied(words, start)
        found += [Match(key, start, at, denied) for key in node.keys]
    if at == len(words):
        return
    if words[at] in node.after:
        _follow(node.after[words[at]], words, start, at + 1, found)
    if GAP in node.after:
        after = node.after[GAP].after
        for place, word in enumerate(words[at : at + _MOST_SKIPPED + 1], at + 1):
            if word in after:
                _follow(after[word], words, start, place, found)
            if word == STOP or word in _DENIALS:
                break


def _is_denied(words: list[str], start: int) -> bool:
    """Whether "not" or the like stands shortly before, in the same clause."""
    for word in reversed(words[max(0, start - _REACH_OF_A_DENIAL) : start]):
        if word in _DENIALS or word in _NEW_CLAUSE:
            return word in _DENIALS
    return False
