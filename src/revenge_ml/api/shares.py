"""How common a theme is in a DataFrame, as ``revenge-ml prevalence`` finds for a file."""

import logging
import math
import warnings
from collections.abc import Sequence
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any, Literal

import pandas as pd
from matplotlib.figure import Figure

from revenge_ml import corpus, report, workflows
from revenge_ml.api.calls import public
from revenge_ml.api.display import Showable, Summary
from revenge_ml.api.labels import Labels, as_label_file
from revenge_ml.api.models import Model, loaded_scorer
from revenge_ml.api.options import (
    Keyword,
    checked_workers,
    output_folder,
    reading_options,
    scan_options,
)
from revenge_ml.api.tables import as_input
from revenge_ml.cli.next_commands import FIRST_SAMPLE
from revenge_ml.cli.sample_options import columns_in, scorer_for
from revenge_ml.cli.terminal import command_line
from revenge_ml.errors import UserError
from revenge_ml.model import Scorer
from revenge_ml.output import check_output_folder
from revenge_ml.settings import ScanReadOptions

log = logging.getLogger(__name__)


class Prevalence(Showable):
    """What ``prevalence`` returns. It holds no text.

    Attributes
    ----------
    shares : ``texts``, ``labelled``, ``estimate``, ``low``, ``high`` and ``uncorrected`` for all
        texts, and then for each group and period
    differences : each pair of groups compared
    trends : the change from one period to the next, if ``over`` was given
    corrected : whether a random sample of labels corrects the shares. If not, do not report them.
    cautions : what to bear in mind about the figures
    figure : the plot, as a Matplotlib figure that you can change and save
    run_id : the MLflow run, for ``revenge-ml methods``
    folder : where the tables, the plot, the page and the methods text lie
    """

    def __init__(self, study: report.PrevalenceStudy, run_id: str, folder: Path) -> None:
        findings = study.findings
        self.shares, self.differences = findings.shares, findings.differences
        self.trends, self.corrected = findings.trends, study.corrected
        self.cautions = [*[report.UNCORRECTED] * (not study.corrected), *study.cautions]
        self.figure, self.run_id, self.folder = report.prevalence_figure(study), run_id, folder
        # A notebook draws figures only once pyplot has been imported, unless they draw themselves.
        self.figure._repr_png_ = partial(_png, self.figure, 110)  # type: ignore[attr-defined]
        self._tables = report.shown_tables(study, with_periods=False)
        self._notes = report.prevalence_notes(study)

    def _summary(self) -> Summary:
        notes = [
            f"See .shares, .differences, .trends and .figure, and the page in {self.folder}",
            f"To write it up: revenge-ml methods {self.run_id}",
        ]
        title = "Prevalence" if self.corrected else "UNCORRECTED shares"
        plot = partial(_png, self.figure, 200)
        return Summary(title, self._tables, [*self._notes, *notes], self.cautions, plot)


def _png(figure: Figure, dots_an_inch: int) -> bytes:
    # That the font lacks some letters was said when the files were written.
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        figure.savefig(file := BytesIO(), format="png", dpi=dots_an_inch)
    return file.getvalue()


@public
def prevalence(
    table: pd.DataFrame,
    labels: Labels = None,
    by: str | Sequence[str] = (),
    over: Literal["day", "week", "month", "year"] | None = None,
    *,
    random_sample: bool = False,
    model: str | Path | Model | None = None,
    score_column: str | None = None,
    threshold: float | None = None,
    reader: str | None = None,
    keyword: Keyword = "keep",
    encoder: str | Path | None = None,
    output: str | Path | None = None,
    workers: int | None = None,
    **options: Any,
) -> Prevalence:
    """Return the share of texts that show a theme, with 95% intervals, once it is logged to MLflow.

    Only a random sample of labels gives a true share. With no labels, the shares merely count what
    the model flags, and are marked UNCORRECTED.

    Parameters
    ----------
    table : a DataFrame of all the texts, labelled or not, as from ``read``
    labels : the verdict file of ``revenge-ml review --sample``, which records how its texts were
        drawn; or the name of a column, a Series with the table's index, or a table of ``id`` and
        ``label``. A missing value is a text with no label.
    by : one or two columns whose values make the groups
    over : also give each "day", "week", "month" or "year" in the column ``date``, and a trend
    random_sample : your word that the labelled texts were drawn at random. All labels but verdicts
        need it.
    model : as for ``evaluate``; by default "scan"
    score_column : take the scores from this column, and score nothing
    threshold : the uncorrected share counts from this score; by default the model's own
    reader, keyword, encoder : as for ``scan``
    output : the folder for the files; by default a new one under ``outputs``
    workers : cores to use; by default all, up to 8
    **options : reading options, such as ``date_column="posted"`` or ``positive_label="revenge"``

    Returns
    -------
    A result with ``shares``, ``differences``, ``trends``, ``figure``, ``corrected``, ``cautions``,
    ``run_id`` and ``folder``.

    Examples
    --------
    >>> from importlib.resources import files
    >>> from revenge_ml import read
    >>> posts = read(files("revenge_ml") / "corpus" / "sample")[::3]
    >>> labels = posts.sample(40, random_state=0).id.str.startswith("revenge")
    >>> whole = prevalence(posts, labels, random_sample=True).shares.iloc[0]
    >>> int(whole.texts), int(whole.labelled), bool(whole.low < 16 / 56 < whole.high)
    (56, 40, True)
    """
    if threshold is not None and not math.isfinite(threshold):
        raise UserError("threshold must be a number, such as 0.5.")
    given, folder = reading_options(ScanReadOptions, options), output_folder(output)
    groups = columns_in([by] if isinstance(by, str) else list(by))
    scanning = scan_options(reader, keyword, encoder)
    scorer: Scorer
    if isinstance(model, Model):
        scorer = loaded_scorer(model, scanning)
    else:
        scorer = scorer_for(str(model) if model else None, score_column, scanning)
    command = ["review", "FILE", "--sample", str(FIRST_SAMPLE)]
    command += ["--by", ",".join(groups)] * bool(groups)
    for_ids = given
    if score_column and not given.text_column:  # a table of scores may have no texts
        for_ids = given.model_copy(update={"text_column": score_column})
    with as_input(table) as data, as_label_file(labels, data, for_ids) as label_file:
        workflows.check_labels(label_file.path, random_sample)
        check_output_folder(folder, report.PREVALENCE_FILES, label_file.path)
        job = workflows.PrevalenceOptions(
            label_file.path,
            groups,
            over,
            score_column,
            threshold,
            checked_workers(workers),
            scanning,
        )
        reading = corpus.read(data.path, scorer.cleaning_options(given))
        study = workflows.estimate_prevalence(reading, scorer, job, command_line(*command))
        run_id = workflows.record_prevalence(study, folder)
    if not study.corrected:
        log.warning("%s", report.UNCORRECTED)
    return Prevalence(study, run_id, folder)
