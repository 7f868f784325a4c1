"""Story stages, theme scores and terms, side by side for one linear model."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
from scipy.sparse import csr_array, hstack

from revenge_ml.settings import FeatureSettings
from revenge_ml.themes.batch import Batch
from revenge_ml.themes.identity_terms import masked_terms
from revenge_ml.themes.lexicon import Lexicon
from revenge_ml.themes.lexicon_files import load_lexicons
from revenge_ml.themes.scores import ThemeScores
from revenge_ml.themes.story.encoder import load_encoder
from revenge_ml.themes.story.stages import ARC, Stages
from revenge_ml.themes.story.statements import STATEMENTS, Statements
from revenge_ml.themes.story.wording import Wording, stem
from revenge_ml.themes.terms import TERMS, Spelling, Tfidf, View, pairs
from revenge_ml.themes.top_words import State
from revenge_ml.themes.vectors import Vectors

# The standard deviation that each score is given beside a row of terms of length one. Under one
# penalty, this sets how much the model may lean on it.
_SPREAD = {"stages": 0.03, "themes": 0.02, "statements": 0.02}
# Pairs are many and rare, and would drown the words in one shared norm. A story's payoff is told
# in its last sentences.
_VIEWS = {
    "words": View(list, 0.8),
    "pairs": View(pairs, 0.6),
    "ending": View(lambda words: words[-60:], 0.35, '"{}" near the end'),
}


def story_lists(settings: FeatureSettings) -> list[Lexicon]:
    """The masked terms, the stages' phrases and any statements. A model carries its own copy."""
    if settings.name != "best":
        return []
    masked = masked_terms() if settings.mask_identity else Lexicon("masked", ())
    stages = load_lexicons(Path(__file__).with_name("stages.tsv"))
    return [masked, *stages, *(STATEMENTS if settings.encoder else [])]


@dataclass(frozen=True)
class _Encoded:
    parts: dict[str, Any]

    def __getitem__(self, rows: np.ndarray) -> Self:
        return type(self)({name: part[rows] for name, part in self.parts.items()})


class Best:
    """A sparse matrix: a column for each named score, then one for each term."""

    def __init__(
        self,
        settings: FeatureSettings,
        drop_keyword: bool,
        vectors: Vectors,
        lexicons: Sequence[Lexicon],
        story: Sequence[Lexicon],
    ) -> None:
        masked, *lists = story
        statements = [one for one in lists if one.name.startswith("passage_")]
        stages = [one for one in lists if one not in statements]
        wording = Wording(masked.words, drop_keyword)
        themes = ThemeScores(
            vectors, lexicons, top_k=settings.top_k, drop_keyword=drop_keyword, masked=masked.words
        )
        scores: dict[str, Any] = {"stages": Stages(stages, wording), "themes": themes}
        if settings.encoder:
            encoder = load_encoder(settings.encoder, settings.download)
            scores["statements"] = Statements(statements, wording, encoder)
        self._scores = {name: part for name, part in scores.items() if name not in settings.omit}
        views = [view for name, view in _VIEWS.items() if name not in settings.omit]
        self._terms = None if TERMS in settings.omit else Tfidf(wording.words, stem, views)
        every = [(name, part) for part, scorer in self._scores.items() for name in scorer.names]
        self._kept = np.array(
            [name != ARC or "arc" not in settings.omit for name, _ in every], bool
        )
        self._spreads = np.array([_SPREAD[part] for _, part in every])[self._kept]
        self.names = [name for (name, _), kept in zip(every, self._kept, strict=True) if kept]
        self.names += [TERMS] if self._terms else []

    def encode(self, batch: Batch) -> _Encoded:
        parts = self._scores | ({TERMS: self._terms} if self._terms else {})
        return _Encoded({name: part.encode(batch) for name, part in parts.items()})

    def fit(self, encoded: _Encoded, labels: np.ndarray | None = None) -> State:
        state: State = self._terms.fit(encoded.parts[TERMS]) if self._terms else {}
        for name, part in self._scores.items():
            state |= part.fit(encoded.parts[name])
        values = self._values(encoded, state)
        deviation = np.nanstd(values, axis=0)
        factor = self._spreads / np.where(deviation > 1e-9, deviation, 1)
        return state | {"centre": np.nanmean(values, axis=0), "factor": factor}

    def transform(self, encoded: _Encoded, state: State) -> csr_array:
        # A text whose known words are all masked has no theme scores, and counts as average.
        named = np.nan_to_num(self._values(encoded, state) - state["centre"]) * state["factor"]
        terms = [self._terms.transform(encoded.parts[TERMS], state)] if self._terms else []
        return csr_array(hstack([csr_array(named), *terms], format="csr"))

    def evidence(self, batch: Batch, state: State) -> dict[str, list[tuple[str, float]]]:
        found = (part.evidence(batch, state) for part in self._scores.values())
        return {name: words for evidence in found for name, words in evidence.items()}

    def spelled(self, text: str, state: State) -> dict[int, Spelling]:
        """The spellings behind each term, counted from the first term's column."""
        return self._terms.spelled(text, state) if self._terms else {}

    def unscaled(self, named: np.ndarray, state: State) -> np.ndarray:
        return np.round(named / state["factor"] + state["centre"], 9) + 0.0

    def _values(self, encoded: _Encoded, state: State) -> np.ndarray:
        nothing = np.empty((next(iter(encoded.parts.values())).shape[0], 0))
        values = [part.transform(encoded.parts[name], state) for name, part in self._scores.items()]
        return np.hstack([nothing, *values])[:, self._kept]
