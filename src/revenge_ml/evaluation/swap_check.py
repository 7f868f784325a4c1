"""Does the score follow who is mentioned, and not what is said?"""

import logging
from collections.abc import Sequence
from itertools import islice

import numpy as np
import pandas as pd

from revenge_ml.corpus import Document
from revenge_ml.features import GROUPS, Swapper
from revenge_ml.model import Detector

log = logging.getLogger(__name__)

COLUMNS = ["axis", "group", "texts", "mean_score", "flagged", "mean_shift", "max_shift", "flips"]
_MOST_CHARACTERS = 3000


def check_swaps(
    detector: Detector, documents: Sequence[Document], texts: int, seed: int
) -> pd.DataFrame:
    """Rewrite up to ``texts`` documents an axis for each group in turn, and score each version.

    A text's shift is the distance between its highest and lowest score over the groups, and it
    flips if it is flagged for some groups only. Those figures repeat on each row of an axis.
    """
    if texts:
        log.info("Checking how scores move when religious, ethnic and gender terms are swapped.")
    order = np.random.default_rng(seed).permutation(len(documents))
    # Positives and controls in turn: a sample of a haystack would lie far from the threshold.
    sides = [[documents[row] for row in order if documents[row].label == y] for y in (1, 0)]
    rows = []
    for axis, groups in GROUPS.items():
        swapper = Swapper(axis)
        chosen = _excerpts(sides[0], swapper, texts // 2)
        chosen += _excerpts(sides[1], swapper, texts - len(chosen))
        versions = [swapper.swap(text, group) for text in chosen for group in groups]
        swapped = [Document("", text, len(text.split())) for text in versions]
        scored = [score for _, score in detector.score(swapped, cache=False)]
        scores = np.array(scored).reshape(-1, len(groups))
        scores = scores[~np.isnan(scores).any(axis=1)]
        if not len(scores):
            continue
        flags, shifts = scores >= detector.rule.threshold, np.ptp(scores, axis=1)
        moved = shifts.mean(), shifts.max(), (flags.any(axis=1) & ~flags.all(axis=1)).mean()
        for group, score, flagged in zip(groups, scores.mean(0), flags.mean(0), strict=True):
            rows.append((axis, group, len(scores), score, flagged, *moved))
    return pd.DataFrame(rows, columns=COLUMNS)


def _excerpts(documents: Sequence[Document], swapper: Swapper, count: int) -> list[str]:
    """The openings of the first documents whose opening has a term to swap."""
    openings = (document.text[:_MOST_CHARACTERS] for document in documents)
    return list(islice(filter(swapper.pattern.search, openings), count))


def identity_metrics(table: pd.DataFrame) -> dict[str, float]:
    return {
        f"swap_{row['axis']}_{name}": float(row[name])
        for _, row in table.drop_duplicates("axis").iterrows()
        for name in ("texts", "mean_shift", "max_shift", "flips")
    }
