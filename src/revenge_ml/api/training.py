"""Train a model on a DataFrame, as ``revenge-ml run`` does on a file."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from revenge_ml import workflows
from revenge_ml.api.calls import public
from revenge_ml.api.display import Summary
from revenge_ml.api.labels import Labels, as_label_file
from revenge_ml.api.measured import Written, written_to
from revenge_ml.api.models import Model
from revenge_ml.api.options import output_folder, reading_options
from revenge_ml.api.tables import as_input
from revenge_ml.cli.config import compose_one
from revenge_ml.cli.overrides import quote
from revenge_ml.errors import UserError
from revenge_ml.settings import ReadOptions, Settings

_DATA = ("dataset", "dataset.path", "dataset.positives", "dataset.controls", "dataset.labels")


class TrainedModel(Model):
    """What ``train`` returns: a model like that of ``load_model``, and what its run found.

    Attributes
    ----------
    predictions : each text's score from a fold that did not learn from it, with your ids and index
    skipped : the texts that were left out, and why
    cautions : what to bear in mind about the figures
    folder : where the run's tables, plots and model lie
    """

    def __init__(self, run_id: str, folder: Path, written: Written) -> None:
        super().__init__(str(folder / "model"), run_id)
        self.metrics, self.predictions, self.skipped, self.cautions = written
        self.folder = folder

    def _summary(self) -> Summary:
        notes = [
            f"See .metrics, .predictions and .skipped, and the plots in {self.folder}",
            f"To put it to use: revenge-ml promote {self.run_id}",
        ]
        return super()._summary()._replace(notes=notes, cautions=self.cautions)


@public
def train(
    table: pd.DataFrame,
    features: str = "sense",
    model: str = "logistic",
    overrides: Sequence[str] = (),
    *,
    labels: Labels = None,
    output: str | Path | None = None,
    **options: Any,
) -> TrainedModel:
    """Return a model trained on labelled texts, once it is cross-validated and logged to MLflow.

    It is the run ``revenge-ml run dataset=custom``. So texts of under 100 words are left out and
    an author's texts are joined, unless you give ``min_words`` and ``merge_authors``.

    Parameters
    ----------
    table : a DataFrame with the columns ``text`` and ``label``, and perhaps ``id`` and ``author``
    features : a feature set, such as "sense", "best", "tfidf" or "paper"
    model : a classifier, such as "logistic", "adaboost" or "lda"
    overrides : any other settings of a run, such as ``["cv.folds=5", "keyword=drop"]``
    labels : for a table that is labelled in part: the verdict file of ``review``, the name of a
        column, a Series with the table's index, or a table of ``id`` and ``label``
    output : the folder for the run's files; by default a new one under ``outputs``
    **options : reading options, such as ``label_column="code"`` or ``min_words=20``

    Returns
    -------
    A model with ``predict(texts)``, ``threshold``, ``run_id``, ``metrics``, ``predictions``,
    ``skipped``, ``cautions`` and ``folder``.

    Examples
    --------
    >>> from importlib.resources import files
    >>> from revenge_ml import read
    >>> posts = read(files("revenge_ml") / "corpus" / "sample")
    >>> posts["label"] = posts.id.str.startswith("revenge")
    >>> model = train(posts, features="length", overrides=["tune=none", "cv.folds=3"])
    >>> int(model.metrics["positives"]), list(model.predictions)
    (48, ['id', 'label', 'fold', 'score', 'predicted'])
    """
    given, folder = reading_options(ReadOptions, options), output_folder(output)
    for override in overrides:
        key = override.partition("=")[0].lstrip("+~")
        if key in _DATA or key.startswith("hydra"):
            raise UserError(
                f"train takes no setting {key}. Its data are the arguments table and labels, and "
                "its folder is the argument output."
            )
    with as_input(table) as data:
        chosen = [f"features={features}", f"model={model}", *overrides]
        settings = compose_one(["dataset=custom", f"dataset.path={quote(data.path)}", *chosen])
        changes = given.model_dump(include=given.model_fields_set)
        reading = settings.dataset.model_dump(include=set(ReadOptions.model_fields))
        differing = {name: it for name, it in reading.items() if it != getattr(ReadOptions(), name)}
        with as_label_file(labels, data, ReadOptions(**differing | changes)) as label_file:
            changes |= {"labels": label_file.path, **label_file.options}
            settings = _with_dataset(settings, changes)
            run_id = workflows.run_experiment(settings, folder)
        return TrainedModel(run_id, folder, written_to(folder, data, settings.dataset))


def _with_dataset(settings: Settings, changes: dict[str, object]) -> Settings:
    dataset = reading_options(type(settings.dataset), settings.dataset.model_dump() | changes)
    return settings.model_copy(update={"dataset": dataset})
