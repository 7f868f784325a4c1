"""Scores with no labels, for texts in memory."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal

import pandas as pd

from revenge_ml import corpus, scanning, workflows
from revenge_ml.api.calls import public
from revenge_ml.api.options import Keyword, checked_workers, scan_options
from revenge_ml.api.tables import as_input, texts_table
from revenge_ml.settings import Quotes, ScanReadOptions


@public
def scan(
    texts: Iterable[str],
    *,
    constructs: Sequence[str | Path] | str | Path = (),
    keyword: Keyword = "keep",
    reader: str | None = None,
    encoder: str | Path | None = None,
    judge: int | Literal["all"] = 0,
    judge_model: str | Path | None = None,
    judge_url: str | None = None,
    allow_remote: bool = False,
    judge_anyway: bool = False,
    quotes: Quotes = "drop",
    repair: bool = True,
    workers: int | None = None,
) -> pd.DataFrame:
    """Return a table of each text's scores, with no labels. A score describes a text, not a person.

    Parameters
    ----------
    texts : a list or a Series of texts, or a DataFrame with the column ``text``, as from ``read``
    constructs : files and codebooks, which add scores of your own; or names, to keep those of ours
    keyword : "drop" hides the word "revenge" and its forms
    reader : "fast" (the default), "careful", "multilingual" or "statements"
    encoder : a sentence encoder in ONNX form, for the reader "statements"
    judge : how many of the highest texts a judge rereads, or "all"
    judge_model : the judge's model, by name or folder
    judge_url : the address of a served judge
    allow_remote : whether that address may be on another machine, to which the texts then go
    judge_anyway : whether to use a served judge that fails its exam
    quotes : "keep" counts words quoted from someone else as the writer's
    repair : whether to mend mis-decodings, escapes, odd apostrophes, joined emoji and hashtags
    workers : cores to use; by default all, up to 8

    Returns
    -------
    A DataFrame with your index and the scores of ``revenge-ml scan``. ``id`` is your column of that
    name, or else the index. A text that cannot be scored has a ``status`` that says why, and NaN.

    Examples
    --------
    >>> scores = scan(["She lied about me, and I will make her pay.", "The soup needs salt.", ""])
    >>> scores.status.tolist(), int(scores.score.idxmax())
    (['ok', 'ok', 'empty'], 0)
    """
    named = (constructs,) if isinstance(constructs, str | Path) else tuple(constructs)
    judging = scanning.choose_judge(
        judge, str(judge_model) if judge_model else None, judge_url, allow_remote, judge_anyway
    )
    options = scan_options(reader, keyword, encoder)._replace(constructs=named).judged_as(judging)
    table, documents = texts_table(texts), []
    reading = ScanReadOptions(quotes=quotes, repair=repair)
    if len(table):
        with as_input(table.drop(columns="id").reset_index(drop=True)) as given:
            documents = list(given.texts(reading))
    columns, rows = workflows.scan_documents(documents, options, checked_workers(workers), reading)
    corpus.warn_unscored(Counter(str(row["status"]) for row in rows))
    return pd.DataFrame(rows, table.index, columns).assign(id=table["id"].array)
