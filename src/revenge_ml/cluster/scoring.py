"""``score`` on a cluster."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pyarrow as pa

from revenge_ml.cluster.parts import open_parts, read_part, write_part
from revenge_ml.cluster.shards import count_rows, cut_shards
from revenge_ml.cluster.tasks import Cluster, Work
from revenge_ml.corpus import Draft, Reading
from revenge_ml.fingerprints import fingerprint
from revenge_ml.model import detector_from_files, highest

_SCHEMA = pa.schema(
    {"id": pa.string(), "score": pa.float64(), "flagged": pa.int64(), "status": pa.string()}
)


@dataclass(frozen=True)
class _Score:
    """The model travels as its stored files, so workers need no access to MLflow."""

    files: Mapping[str, bytes] = field(repr=False)
    min_words: int
    threshold: float

    @property
    def recipe(self) -> str:
        # Not the threshold: another one changes only the flags, which are checked at the end.
        return fingerprint([str(self.min_words), *(self.files[one] for one in sorted(self.files))])

    def load(self) -> Work:
        detector = detector_from_files(self.files)

        def work(drafts: list[Draft]) -> pa.Table:
            scored = list(detector.score([draft.finish(self.min_words) for draft in drafts]))
            scores = np.array([score for _, score in scored])
            columns = [
                [document.id for document, _ in scored],
                pa.array(scores, from_pandas=True),
                (scores >= self.threshold).astype(np.int64),
                [document.status for document, _ in scored],
            ]
            return pa.table(columns, schema=_SCHEMA)

        return work


def score_shards(
    cluster: Cluster,
    model: Mapping[str, bytes],
    reading: Reading,
    folder: Path,
    threshold: float,
    review: int | None,
) -> tuple[Counter[str], int]:
    """Fill the folder. Returns how many documents have each status, and how many are flagged."""
    job = _Score(model, reading.options.min_words, math.inf if review else threshold)
    statuses: Counter[str] = Counter()
    flagged = position = 0
    with open_parts(folder, job.recipe) as parts:
        cluster.fill(parts, job, cut_shards(reading.drafts()), "Scoring", count_rows(reading.path))
        chosen = highest(_scores(parts.paths), review) if review else None
        for path in parts.paths:
            table = read_part(path)
            if chosen is None:
                flags = table["score"].to_numpy() >= threshold
            else:
                flags = np.array([position + row in chosen for row in range(len(table))])
            if (flags != table["flagged"].to_numpy()).any():
                column = pa.array(flags.astype(np.int64))
                write_part(path, table.set_column(2, "flagged", column))
            statuses.update(table["status"].to_pylist())
            flagged, position = flagged + int(flags.sum()), position + len(table)
    return statuses, flagged


def _scores(paths: list[Path]) -> Iterator[float]:
    for path in paths:
        yield from read_part(path)["score"].to_numpy().tolist()
