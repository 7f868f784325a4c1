"""Words, lemmas and parts of speech, as a spaCy pipeline without its parser gives them."""

from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from revenge_ml.text.pieces import cut
from revenge_ml.text.source import Source, find_source

if TYPE_CHECKING:
    from revenge_ml.text.pipeline import Pipeline

__all__ = ["CONTENT_POS", "Tagger", "Token"]

CONTENT_POS = frozenset({"NOUN", "VERB", "ADJ", "ADV"})


class Token(NamedTuple):
    """A token, its lemma, its coarse part of speech and its character offset in the text."""

    text: str
    lemma: str
    pos: str
    start: int


class Tagger:
    """A spaCy pipeline, named by package or path and loaded when first needed."""

    def __init__(self, name: str | None = None) -> None:
        self.name = name

    def __reduce__(self) -> tuple[type["Tagger"], tuple[str | None]]:
        return Tagger, (self.name,)

    @cached_property
    def source(self) -> Source:
        return find_source(self.name)

    @property
    def fingerprint(self) -> str:
        return self.source.fingerprint

    @property
    def route(self) -> str:
        return "spacy"

    def tag(self, texts: Iterable[str]) -> Iterator[list[Token]]:
        for text in texts:
            tokens = []
            for piece in cut(text):
                entries, starts = load(self.source).tag(piece)
                for entry, start in zip(entries, starts.tolist(), strict=True):
                    word, lemma, pos = entry.split("\t")
                    tokens.append(Token(word, lemma, pos, start))
            yield tokens


@lru_cache(maxsize=2)
def load(source: Source) -> "Pipeline":
    from revenge_ml.text.pipeline import Pipeline

    return Pipeline(source)
