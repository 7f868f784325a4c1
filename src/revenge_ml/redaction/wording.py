"""The words of a text as ``features=best`` and ``features=sense`` see them."""

import re
from collections.abc import Sequence
from functools import lru_cache

from revenge_ml.redaction.keyword import without_keyword
from revenge_ml.stemming import new_stemmer

_WORD = re.compile(r"[a-z]+(?:'[a-z]+)?|\d+")
_LETTERS = re.compile(r"[A-Za-z]+")

# Who did what to whom matters; whether they are a he or a she does not.
_NEUTRAL = {
    word: neutral
    for neutral, words in {
        "they": "he she they",
        "them": "him her them his their hers theirs",
        "themselves": "himself herself themselves",
        "they're": "he's she's they're",
        "they'd": "he'd she'd they'd",
        "was": "were",
        "wasn't": "weren't",
    }.items()
    for word in words.split()
}


@lru_cache(maxsize=200_000)
def stem(word: str) -> str:
    # A stemmer may not be shared between threads, and the cache makes a new one rare.
    return _NEUTRAL.get(word) or new_stemmer()(word)


def stems(phrase: str) -> tuple[str, ...]:
    """The stems of a phrase, with pronouns made neutral.

    >>> stems("She bullied him")
    ('they', 'bulli', 'them')
    """
    return tuple(map(stem, _WORD.findall(phrase.lower())))


class Wording:
    """Hides the keyword and the masked terms, then splits into words."""

    def __init__(
        self, masked: Sequence[str], drop_keyword: bool, any_language: bool = False
    ) -> None:
        self._masked, self._drop_keyword = frozenset(masked), drop_keyword
        self._any_language = any_language

    def _less_keyword(self, text: str) -> str:
        return without_keyword(text, self._any_language) if self._drop_keyword else text

    def words(self, text: str) -> list[str]:
        found = _WORD.findall(self._less_keyword(text).lower())
        return [word for word in found if word.removesuffix("'s") not in self._masked]

    def visible(self, text: str) -> str:
        """The running text without what is hidden."""
        text = self._less_keyword(text)
        text = _LETTERS.sub(lambda m: "" if m[0].lower() in self._masked else m[0], text)
        return re.sub(" +", " ", text).strip() or "."

    def blanked(self, text: str) -> str:
        """The text with spaces for what is hidden, so that every character keeps its place."""
        text = self._less_keyword(text)
        if self._masked.isdisjoint(_LETTERS.findall(text.lower())):
            return text
        return _LETTERS.sub(
            lambda m: " " * len(m[0]) if m[0].lower() in self._masked else m[0], text
        )
