"""Measure a scorer on a labelled DataFrame, as ``revenge-ml evaluate`` does on a file."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from revenge_ml import report, scanning, workflows
from revenge_ml.api.calls import public
from revenge_ml.api.display import Showable, Summary, figures_table
from revenge_ml.api.labels import Labels, as_label_file
from revenge_ml.api.measured import written_to
from revenge_ml.api.models import Model, scorer_of
from revenge_ml.api.options import (
    Keyword,
    checked_workers,
    output_folder,
    reading_options,
    scan_options,
)
from revenge_ml.api.tables import as_input
from revenge_ml.cli.options import CHAMPION
from revenge_ml.errors import UserError
from revenge_ml.report import Shown
from revenge_ml.settings import EvaluateOptions, ReadOptions


@dataclass(frozen=True, repr=False, eq=False)
class Evaluation(Showable):
    """What ``evaluate`` returns.

    Attributes
    ----------
    metrics : the figures by name. The interval of ``auc`` is ``auc_low`` to ``auc_high``.
    predictions : each text's label, score and flag, with your ids and index
    skipped : the texts that were left out, and why
    cautions : what to bear in mind about the figures
    by : for each column in ``by``, a table of the figures for its values
    run_id : the MLflow run, for ``revenge-ml methods``
    folder : where the tables and plots lie
    """

    metrics: dict[str, float]
    predictions: pd.DataFrame
    skipped: pd.DataFrame
    cautions: list[str]
    by: dict[str, pd.DataFrame]
    run_id: str
    folder: Path
    _scorer: str

    def _summary(self) -> Summary:
        tables = [figures_table("All texts", self.metrics)]
        for column, table in self.by.items():
            tables.append(Shown(f"By {column}", *report.figures_by_value(column, table)))
        notes = [
            f"See .metrics, .predictions and .skipped, and the plots in {self.folder}",
            f"To write it up: revenge-ml methods {self.run_id}",
        ]
        return Summary(f"Evaluation of {self._scorer}", tables, notes, self.cautions)


@public
def evaluate(
    table: pd.DataFrame,
    model: str | Path | Model = CHAMPION,
    *,
    labels: Labels = None,
    by: str | Sequence[str] = (),
    threshold: float | None = None,
    identity_check: int = 40,
    reader: str | None = None,
    keyword: Keyword = "keep",
    encoder: str | Path | None = None,
    judge: Literal[0, "all"] = 0,
    judge_model: str | Path | None = None,
    judge_url: str | None = None,
    allow_remote: bool = False,
    judge_anyway: bool = False,
    output: str | Path | None = None,
    workers: int | None = None,
    **options: Any,
) -> Evaluation:
    """Return a model's figures on labelled texts, once they are logged to MLflow.

    Texts that the model was trained on are left out.

    Parameters
    ----------
    table : a DataFrame with the columns ``text`` and ``label``, and perhaps ``id`` and ``author``
    model : the result of ``train`` or ``load_model``; a URI, run id or folder; "scan"; one of its
        scores, as in "scan:loneliness"; or a construct's file. By default the promoted model.
    labels : for a table that is labelled in part, as for ``train``
    by : columns for whose values the figures are given too
    threshold : flag from this score; by default the model's own
    identity_check : how many texts to rewrite for each axis of the swap check
    reader, keyword, encoder : as for ``scan``, if the model is "scan" or a construct
    judge, judge_model, judge_url, allow_remote, judge_anyway : as for ``scan``; a judge reads all
    output : the folder for the files; by default a new one under ``outputs``
    workers : cores to use; by default all, up to 8
    **options : reading options, such as ``label_column="code"`` or ``min_words=20``

    Returns
    -------
    A result with ``metrics``, ``predictions``, ``skipped``, ``by``, ``cautions``, ``run_id`` and
    ``folder``.

    Examples
    --------
    >>> from importlib.resources import files
    >>> from revenge_ml import read
    >>> posts = read(files("revenge_ml") / "corpus" / "sample")[::6]
    >>> posts["label"] = posts.id.str.startswith("revenge")
    >>> result = evaluate(posts, model="scan", identity_check=0)
    >>> result.metrics["auc"] > 0.8, result.predictions.index.equals(posts.index)
    (True, True)
    """
    if identity_check < 0 or not (threshold is None or 0 <= threshold <= 1):
        raise UserError("threshold must lie between 0 and 1, and identity_check be 0 or more.")
    given, folder = reading_options(ReadOptions, options), output_folder(output)
    judging = scanning.choose_judge(
        judge, str(judge_model) if judge_model else None, judge_url, allow_remote, judge_anyway
    )
    columns = (by,) if isinstance(by, str) else tuple(by)
    with as_input(table) as data, as_label_file(labels, data, given) as label_file:
        scorer = scorer_of(model, scan_options(reader, keyword, encoder))
        given = given.model_copy(update=label_file.options)
        job = EvaluateOptions(label_file.path, columns, threshold, identity_check, judging)
        run_id, _, tables = workflows.evaluate_file(
            scorer, data.path, given, job, folder, checked_workers(workers)
        )
        written = written_to(folder, data, scorer.read_options(given, to_evaluate=True))
    return Evaluation(*written, tables, run_id, folder, scorer.name)
