"""Words whose vectors lie near a seed's, for seeds too rare to have collocates."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from revenge_ml.lexicons.building.collocations import Seed
from revenge_ml.vectors import MISSING, Vectors

# Fewer uses, or a smaller share of them, are as likely to be the tagger's mistakes.
_LEAST_USES = 3
_LEAST_SHARE = 1 / 3


def words_by_pos(entries: Mapping[str, int]) -> dict[str, list[str]]:
    """The words that a corpus uses as each part of speech. Vectors do not tell."""
    uses: Counter[tuple[str, str]] = Counter()
    totals: Counter[str] = Counter()
    for entry, count in entries.items():
        word, _, pos = entry.split("\t")
        # Capitalised uses would bring in names.
        if word.isalpha() and word.islower():
            uses[word, pos] += count
            totals[word] += count
    found = defaultdict(list)
    for (word, pos), count in uses.items():
        if count >= max(_LEAST_USES, _LEAST_SHARE * totals[word]):
            found[pos].append(word)
    return found


def nearest(seed: Seed, words: list[str], vectors: Vectors, most: int) -> list[tuple[str, float]]:
    """Those of ``words`` with the largest cosine to the centroid of the seed's forms."""
    rows = {
        word: row for word in words if word not in seed if (row := vectors.row(word)) != MISSING
    }
    forms = [row for row in map(vectors.row, seed) if row != MISSING]
    centroid = vectors.unit(np.array(forms, dtype=int)).sum(axis=0)
    cosines = vectors.unit(np.array(list(rows.values()), dtype=int)) @ centroid
    cosines /= np.linalg.norm(centroid) or 1
    return sorted(zip(rows, cosines.tolist(), strict=True), key=lambda pair: -pair[1])[:most]
