"""Decide which scored documents to flag."""

import heapq
import json
import logging
import math
import tempfile
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from revenge_ml.corpus import Document
from revenge_ml.errors import UserError
from revenge_ml.model.detector import Detector
from revenge_ml.model.scorer import Scorer
from revenge_ml.model.thresholds import cuts
from revenge_ml.settings import Flags

log = logging.getLogger(__name__)

Scored = Iterable[tuple[Document, float]]


class Flagged(NamedTuple):
    id: str
    score: float
    flagged: int
    status: str


def choose_threshold(detector: Detector, flags: Flags) -> float:
    """The model's own threshold, or one that met the target on its out-of-fold predictions."""
    threshold, recall, precision, _ = flags
    if recall is None and precision is None:
        return detector.rule.threshold if threshold is None else threshold
    labels = detector.held_out["label"]
    thresholds, hits, alarms = cuts(detector.held_out["score"], labels)
    recalls, precisions = hits / hits[-1], hits / (hits + alarms)
    if precision is None:
        chosen = int(np.argmax(recalls >= recall))
    elif (precisions >= precision).any():
        chosen = int(np.argmax(np.where(precisions >= precision, hits, -1)))
    else:
        raise UserError(
            f"No threshold reached a precision of {precision:g} in validation; the highest was "
            f"{precisions.max():.3f}. Lower --target-precision."
        )
    log.info(
        "In validation this threshold gave recall %.2f and precision %.2f, at a prevalence of "
        "%.1f%%. Precision is lower where positives are rarer.",
        recalls[chosen],
        precisions[chosen],
        100 * labels.mean(),
    )
    return float(thresholds[chosen])


def flag(
    scorer: Scorer,
    documents: Iterable[Document],
    threshold: float,
    review: int | None,
    workers: int,
) -> Iterator[Flagged]:
    scored = scorer.score(documents, workers=workers)
    if review:
        return flag_highest(scored, review)
    return (Flagged(one.id, score, int(score >= threshold), one.status) for one, score in scored)


def highest(scores: Iterable[float], count: int) -> set[int]:
    """The positions of the ``count`` highest scores, the earlier of two equal ones first."""
    ranked = ((-score, at) for at, score in enumerate(scores) if not math.isnan(score))
    return {at for _, at in heapq.nsmallest(count, ranked)}


def flag_highest(scored: Scored, count: int) -> Iterator[Flagged]:
    """The highest are known only at the end, so the rows wait on disk and not in memory."""
    with tempfile.TemporaryFile("w+", encoding="ascii") as spool:

        def scores() -> Iterator[float]:
            for document, score in scored:
                spool.write(json.dumps([document.id, score, document.status]) + "\n")
                yield score

        chosen = highest(scores(), count)
        spool.seek(0)
        for position, line in enumerate(spool):
            id, score, status = json.loads(line)
            yield Flagged(id, score, int(position in chosen), status)
