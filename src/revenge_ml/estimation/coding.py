"""The labels on a population, and how they came about."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from revenge_ml.estimation.population import Population
from revenge_ml.estimation.weights import Round, Weights
from revenge_ml.labels import CodingRecord, Draw, Question

DOUBTFUL = ("unsure", "disputed")


@dataclass(frozen=True)
class Coding:
    """``outcomes`` has yes, no, unsure or disputed for the place of each labelled text.

    ``times`` say when each got its label. ``draws`` are those of ``review --sample`` that count,
    and ``singles`` is how many texts its ranked reading drew at random. ``problems`` are warnings.
    ``language_model`` names the served judge, if one wrote the table of labels.
    """

    population: Population
    outcomes: dict[int, str] = field(default_factory=dict)
    times: dict[int, float] = field(default_factory=dict)
    rounds: Sequence[Round] = ()
    never_offered: Sequence[int] = ()
    draws: Sequence[Draw] = ()
    singles: int = 0
    question: Question | None = None
    answers: Sequence[dict[str, str]] = ()
    language_model: str | None = None
    problems: Sequence[str] = ()
    record: CodingRecord | None = None

    @property
    def drawn(self) -> np.ndarray:
        """The labelled texts that were drawn at random, in ascending order."""
        return np.unique([text for round_ in self.rounds for text in round_.texts]).astype(int)

    @property
    def counts(self) -> Counter[str]:
        return Counter(self.outcomes.values())

    def weights(self, doubtful_as: int = 0) -> Weights:
        """Return the labels with their weights. A blank is known to show nothing."""
        blank = self.population.blank
        labels, times = np.where(blank, 0, np.nan), np.where(blank, -np.inf, np.inf)
        for text, outcome in self.outcomes.items():
            labels[text] = doubtful_as if outcome in DOUBTFUL else outcome == "yes"
            times[text] = min(times[text], self.times.get(text, np.inf))
        return Weights.of(labels, times, self.rounds)
