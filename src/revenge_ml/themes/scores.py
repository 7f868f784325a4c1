"""The paper's theme scores."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from revenge_ml.errors import UserError
from revenge_ml.themes.batch import Batch
from revenge_ml.themes.lexicon import Lexicon
from revenge_ml.themes.similarity import Similarities
from revenge_ml.themes.top_words import State, fit_idf, top_words
from revenge_ml.themes.vectors import Vectors

PAPER_SCORES = (
    "revenge_adj_max",
    "revenge_verb_max",
    "revenge_noun_max",
    "humiliate_verb_max",
    "unjust_adj_avg",
    "immoral_adj_avg",
    "lonely_adj_avg",
    "unfair_adj_avg",
    "humiliated_verb_avg",
    "humiliated_adj_avg",
)


class ThemeScores:
    """The mean and the largest cosine between a document's top words and each word list."""

    def __init__(
        self,
        vectors: Vectors,
        lexicons: Sequence[Lexicon],
        *,
        choice: str = "both",
        top_k: int = 100,
        drop_keyword: bool = False,
    ) -> None:
        self.vectors, self.top_k, self.drop_keyword = vectors, top_k, drop_keyword
        self.lexicons = lexicons
        self.similarities = Similarities(vectors, lexicons)
        every = [f"{lexicon.name}_{kind}" for lexicon in lexicons for kind in ("avg", "max")]
        self.names = _chosen(every, choice)
        self.columns = [every.index(name) for name in self.names]

    def encode(self, batch: Batch) -> csr_array:
        return batch.vector_counts(self.vectors, self.drop_keyword)

    def fit(self, encoded: csr_array, labels: np.ndarray | None = None) -> State:
        return fit_idf(encoded)

    def transform(self, encoded: csr_array, state: State) -> np.ndarray:
        """Unscaled scores. A document with no known word gets NaN, not a low score."""
        kept = list(top_words(encoded, state, self.top_k))
        scores = np.full((len(kept), len(self.names)), np.nan)
        if kept:
            self.similarities.prepare(np.concatenate(kept))
        lists, kinds = np.divmod(self.columns, 2)
        for index, words in enumerate(kept):
            if len(words):
                table = self.similarities[words]
                means = table[:, :, 0].sum(axis=0, dtype=np.float64) / len(words)
                scores[index] = np.where(kinds, table[:, :, 1].max(axis=0)[lists], means[lists])
        return scores


def _chosen(every: list[str], choice: str) -> list[str]:
    if choice != "paper":
        return [name for name in every if choice == "both" or name.endswith(f"_{choice}")]
    if absent := [name[:-4] for name in PAPER_SCORES if name not in every]:
        raise UserError(
            f"features=paper needs word lists named {', '.join(absent)}. "
            "Add them, or use features=both with your own lists."
        )
    return list(PAPER_SCORES)
