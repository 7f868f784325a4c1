"""Scores with no labels, for texts in memory."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal

import pandas as pd

from revenge_ml import corpus, scanning, workflows
from revenge_ml.errors import UserError
from revenge_ml.settings import ScanOptions


def scan(
    texts: Iterable[str],
    *,
    constructs: Sequence[str | Path] = (),
    keyword: Literal["keep", "drop"] = "keep",
    reader: str | None = None,
    encoder: str | Path | None = None,
    judge: int | Literal["all"] = 0,
    judge_model: str | Path | None = None,
    judge_url: str | None = None,
    allow_remote: bool = False,
    judge_anyway: bool = False,
    workers: int | None = None,
) -> pd.DataFrame:
    """Return a table of each text's scores. A score describes a text, not a person.

    It needs no labels. The options are the flags of ``revenge-ml scan``, and the table has its
    columns. A Series keeps its index. A text that cannot be scored has a ``status`` and NaN.

    >>> scores = scan(["She lied about me, and I will make her pay.", "The soup needs salt.", ""])
    >>> scores.status.tolist(), int(scores.score.idxmax())
    (['ok', 'ok', 'empty'], 0)
    """
    if keyword not in ("keep", "drop") or (workers is not None and workers < 1):
        raise UserError('keyword must be "keep" or "drop", and workers 1 or more.')
    named = (constructs,) if isinstance(constructs, str | Path) else tuple(constructs)
    encoder, judge_model = (str(name) if name else None for name in (encoder, judge_model))
    options = ScanOptions(named, keyword == "drop", encoder, reader=reader).judged_as(
        scanning.choose_judge(judge, judge_model, judge_url, allow_remote, judge_anyway)
    )
    columns, rows = workflows.scan_documents(corpus.documents_from(texts, 1), options, workers)
    index = texts.index if isinstance(texts, pd.Series | pd.DataFrame) else pd.RangeIndex(len(rows))
    return pd.DataFrame(rows, index, columns).assign(id=list(index))
