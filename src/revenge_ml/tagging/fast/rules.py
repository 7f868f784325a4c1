"""Coarse parts of speech and lemmas, from a pipeline's own attribute ruler and lemmatizer.

Both are slow, and both nearly always give the same answer for the same word and tag. So they are
asked once and the answer is kept. The ruler tells apart only the words that its rules mention, so
all other words share one answer for each tag. The few rules that span tokens ("gon na") are
honoured by asking about the whole run of tokens that could take part in one.
"""

import re
from collections.abc import Iterator
from itertools import compress, count, repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from spacy.matcher import Matcher
from spacy.pipeline import AttributeRuler, Lemmatizer
from spacy.tokens import Doc, MorphAnalysis, Token


class _Ruling(NamedTuple):
    """What the ruler makes of a token on its own, and whether a longer rule could include it."""

    pos: int
    morph: MorphAnalysis
    lemma: str
    leads: bool
    follows: bool


def can_remember(ruler: AttributeRuler) -> bool:
    """Whether every rule has a fixed length and looks only at what the memory is keyed by."""
    rules: list[Any] = ruler.patterns
    settable = {"POS", "MORPH", "LEMMA", "TAG", "DEP"}
    return all(settable.issuperset(rule["attrs"]) for rule in rules) and all(
        # Without a parser, DEP is the same for every token.
        attribute in ("TAG", "DEP", "IS_SPACE") or (attribute == "LOWER" and _is_plain(test))
        for pattern in _patterns(ruler)
        for token in pattern
        for attribute, test in token.items()
    )


class Rules:
    """Turns tagged tokens into ``word<TAB>lemma<TAB>POS``."""

    def __init__(self, ruler: AttributeRuler, lemmatizer: Lemmatizer, labels: list[str]) -> None:
        self._ruler, self._lemmatizer, self._labels = ruler, lemmatizer, labels
        self._mentioned: set[str] = set()
        self._expressions: list[re.Pattern[str]] = []
        self._roles = Matcher(ruler.vocab)
        for pattern in _patterns(ruler):
            for token in pattern:
                self._note_words(token.get("LOWER", {}))
            if len(pattern) > 1:
                self._roles.add("leads", [[token] for token in pattern[:-1]])
                self._roles.add("follows", [[token] for token in pattern[1:]])
        self._rulings: dict[tuple[str | None, bool, int], _Ruling] = {}
        self._entries: dict[int, str] = {}
        self._runs: dict[tuple[int, ...], list[str]] = {}
        self._leaders: set[int] = set()
        self._followers: set[int] = set()

    def __len__(self) -> int:
        return len(self._entries) + len(self._runs)

    def entries(self, doc: Doc, words: NDArray[np.uint64], tags: NDArray[np.intp]) -> list[str]:
        """An entry for each token of ``doc``, given the hashes of their texts and their tags."""
        # Small hashes exist (spaCy's symbols), so the tag goes into the high bits.
        keys = (words ^ (tags.astype(np.uint64) << np.uint64(48))).tolist()
        entries = list(map(self._entries.get, keys, repeat("")))
        for i in compress(count(), map("".__eq__, entries)):
            entries[i] = self._entries.get(keys[i]) or self._learn(keys[i], doc[i], int(tags[i]))
        for start, end in self._linked(keys):
            run = tuple(keys[start:end])
            if run not in self._runs:
                texts = [token.text for token in doc[start:end]]
                ruled = self._ruler(self._tagged(texts, tags[start:end].tolist()))
                self._runs[run] = [self._entry(token, token.lemma_) for token in ruled]
            entries[start:end] = self._runs[run]
        return entries

    def _note_words(self, test: str | dict[str, Any]) -> None:
        tests: dict[str, Any] = {"IN": [test]} if isinstance(test, str) else test
        for operator, value in tests.items():
            if operator == "REGEX":
                self._expressions.append(re.compile(value))
            else:
                self._mentioned.update(value)

    def _learn(self, key: int, token: Token, tag: int) -> str:
        lower = token.lower_
        mentioned = lower in self._mentioned or any(e.search(lower) for e in self._expressions)
        kind = (lower if mentioned else None, token.is_space, tag)
        ruling = self._rulings.get(kind)
        if ruling is None:
            ruling = self._rulings[kind] = self._rule_alone(token.text, tag)
        if ruling.leads:
            self._leaders.add(key)
        if ruling.follows:
            self._followers.add(key)
        token.pos, token.morph = ruling.pos, ruling.morph
        entry = self._entries[key] = self._entry(token, ruling.lemma)
        return entry

    def _rule_alone(self, word: str, tag: int) -> _Ruling:
        doc = self._tagged([word], [tag])
        roles = {doc.vocab.strings[role] for role, _, _ in self._roles(doc, allow_missing=True)}
        token = self._ruler(doc)[0]
        return _Ruling(token.pos, token.morph, token.lemma_, "leads" in roles, "follows" in roles)

    def _tagged(self, words: list[str], tags: list[int]) -> Doc:
        return Doc(self._ruler.vocab, words, tags=[self._labels[tag] for tag in tags])

    def _entry(self, token: Token, lemma: str) -> str:
        if not lemma or self._lemmatizer.overwrite:
            lemma = self._lemmatizer.lemmatize(token)[0]
        return f"{token.text}\t{lemma}\t{token.pos_}"

    def _linked(self, keys: list[int]) -> Iterator[tuple[int, int]]:
        """The longest runs in which each token could be followed by the next within a rule."""
        start = end = 0
        for i in compress(count(), map(self._leaders.__contains__, keys[:-1])):
            if keys[i + 1] in self._followers:
                if i >= end:
                    if end:
                        yield start, end
                    start = i
                end = i + 2
        if end:
            yield start, end


def _patterns(ruler: AttributeRuler) -> list[list[dict[str, Any]]]:
    rules: list[Any] = ruler.patterns
    return [pattern for rule in rules for pattern in rule["patterns"]]


def _is_plain(test: Any) -> bool:
    return isinstance(test, str) or all(
        operator in ("IN", "NOT_IN") or (operator == "REGEX" and isinstance(value, str))
        for operator, value in test.items()
    )
