"""A stored model, and the argument ``model`` of the other functions."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from pathlib import Path

import pandas as pd

from revenge_ml import tracking, workflows
from revenge_ml.api.calls import public, wrong_type
from revenge_ml.api.display import Showable, Summary, figures_table
from revenge_ml.cli.options import CHAMPION
from revenge_ml.errors import UserError
from revenge_ml.model import detector_from_files
from revenge_ml.settings import ScanOptions
from revenge_ml.workflows import JudgeableScorer, StoredScorer


class Model(Showable):
    """What ``load_model`` returns. It stays the same model, even if another is promoted.

    Attributes
    ----------
    run_id : the MLflow run that made it, for ``revenge-ml promote`` and ``revenge-ml methods``
    metrics : that run's figures on held-out texts, by name; empty if this store lacks the run
    threshold : scores at or above this are flagged
    """

    def __init__(self, uri: str, name: str | None = None) -> None:
        self._name, self._files = name or uri, tracking.fetch_files(uri)
        self._detector = detector_from_files(self._files)
        self.run_id = tracking.run_of_model(uri)

    @property
    def threshold(self) -> float:
        return self._detector.rule.threshold

    @cached_property
    def metrics(self) -> dict[str, float]:
        with suppress(UserError):
            return tracking.find_run(self.run_id).metrics if self.run_id else {}
        return {}

    def predict(self, texts: Iterable[str]) -> pd.DataFrame:
        """Return ``score``, ``flagged`` and ``status`` for each raw text, with your index.

        ``texts`` is a list or a Series, or a DataFrame with the column ``text``.
        """
        return self._detector.predict(texts)

    def _summary(self) -> Summary:
        detector = self._detector
        return Summary(
            f"Model {self._name}: features={detector.feature_settings.name}, "
            f"flags scores from {self.threshold:.2f}",
            [figures_table("On held-out texts", self.metrics)] if self.metrics else [],
            cautions=["It was trained on the bundled SAMPLE. Its scores mean nothing."]
            * detector.on_sample,
        )


@public
def load_model(uri: str | Path = CHAMPION) -> Model:
    """Return a stored model.

    Parameters
    ----------
    uri : an MLflow URI, a run id or a model's folder; by default the model that was promoted

    Returns
    -------
    A model with ``predict(texts)``, ``threshold``, ``run_id`` and ``metrics``. ``evaluate``,
    ``explain`` and ``prevalence`` take it as their ``model``.

    Examples
    --------
    >>> from importlib.resources import files
    >>> from revenge_ml import read, train
    >>> posts = read(files("revenge_ml") / "corpus" / "sample")
    >>> posts["label"] = posts.id.str.startswith("revenge")
    >>> run_id = train(posts, "length", overrides=["tune=none", "cv=holdout"]).run_id
    >>> load_model(run_id).predict([posts.text[0], "Too short."]).status.tolist()
    ['ok', 'too_short']
    """
    if not isinstance(uri, str | Path):
        raise wrong_type("uri", uri, "Give an MLflow URI, a run id or a model's folder.")
    return Model(str(uri))


def scorer_of(model: "str | Path | Model", options: ScanOptions) -> JudgeableScorer:
    """Return the scorer for all that ``--model`` takes, or for a model that is loaded already."""
    if not isinstance(model, Model):
        return workflows.load_scorer(str(model), options)
    if options != ScanOptions():
        raise UserError(
            "keyword, reader and encoder are for scan and constructs. A trained model has its "
            "own, so leave them out."
        )
    return loaded_scorer(model, options)


def loaded_scorer(model: Model, options: ScanOptions) -> JudgeableScorer:
    """Return a scorer of the very files that the model was loaded from."""
    scorer = StoredScorer(model._name, options, model._files)
    scorer.run_id = model.run_id
    return scorer
