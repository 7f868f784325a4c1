"""A score for each distinct text of a population, from a scorer or from one of its columns."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from revenge_ml.corpus import Document, require_scored
from revenge_ml.errors import UserError
from revenge_ml.estimation.population import Population
from revenge_ml.model import Scorer
from revenge_ml.progress import progress
from revenge_ml.settings import Flags, ScoreOptions


class Scores(NamedTuple):
    """Each text's score or NaN, and who gave it. ``unscored`` counts rows by their status.

    ``languages`` has each text's language where the reader names one, and else "".
    """

    values: np.ndarray
    source: str
    unscored: Counter[str]
    languages: np.ndarray

    def require_any(self) -> None:
        """Refuse if no text has a score."""
        if np.isnan(self.values).all():
            require_scored(self.unscored)


def scores_of(population: Population, scorer: Scorer, column: str | None, workers: int) -> Scores:
    """Return the scores in the column if there is one, and else the scorer's. A blank has none."""
    values, unscored = np.full(len(population.keys), np.nan), Counter[str]()
    texts, languages = np.flatnonzero(~population.blank), np.full(len(values), "", object)
    if column:
        values[texts] = population.given_scores[texts]
        unscored["missing"] = int(population.copies[texts] @ np.isnan(values[texts]))
        return Scores(values, f"the column {column}", +unscored, languages)
    try:
        scorer.check(Flags(), ScoreOptions())
    except UserError:  # with no flags, that refuses only a construct that has no examples
        raise UserError(
            f"{scorer.name} has no examples, so only a served judge can score it. Run scan with "
            "--judge-url and --keep all. Then give its output here, and add --score-column."
        ) from None
    scorer.warn_if_sample()
    for text, (document, score) in zip(
        texts, _scored(population, scorer, texts, workers), strict=True
    ):
        values[text], languages[text] = score, document.language
        if np.isnan(score):
            unscored[document.status] += int(population.copies[text])
    return Scores(values, Path(scorer.name).name, unscored, languages)


def _scored(
    population: Population, scorer: Scorer, texts: np.ndarray, workers: int
) -> Iterator[tuple[Document, float]]:
    documents = population.documents(
        scorer.read_options(population.reading.options).min_words, texts
    )
    with progress("Scoring", len(texts), "texts") as bar:
        for scored in scorer.score(documents, workers=workers):
            bar.update(1)
            yield scored


def has_learned_from(scorer: Scorer, population: Population, texts: np.ndarray) -> bool:
    """Return whether the scorer was trained on any of these texts, or may have been."""
    if not (scorer.training and len(texts)):
        return False
    known = scorer.training_texts()
    return not known or any(map(known.has_seen, population.documents(0, texts)))
