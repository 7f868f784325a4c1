"""A run or an evaluation, as the store gives it back for a methods text."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from revenge_ml.report.methods.facts import RunFacts


class Rival(NamedTuple):
    """A model that was fitted to the same data: what sets it apart, and its figures."""

    settings: str
    params: Mapping[str, str]
    metrics: Mapping[str, float]
    is_reported: bool


class Recorded(NamedTuple):
    """What a run logged. Runs of earlier releases have no ``facts``.

    ``skipped`` counts documents by status and by label, which is "1", "0" or empty. ``cautions``
    has a message for each code. An evaluation has no ``folds``.
    """

    id: str
    params: Mapping[str, str]
    metrics: Mapping[str, float]
    tags: Mapping[str, str]
    folds: int
    skipped: Counter[tuple[str, str]]
    cautions: Mapping[str, str]
    facts: RunFacts | None

    @property
    def documents(self) -> int:
        return int(self.metrics["documents"])

    @property
    def positives(self) -> int:
        return int(self.metrics["positives"])

    @property
    def repeats(self) -> int:
        return int(self.params.get("cv.repeats", 1))

    @property
    def unit(self) -> str:
        """A document may hold several texts, so that is the word unless none is known to."""
        return "text" if self.facts and self.facts.rows == self.documents else "document"

    @property
    def tests_a_detector(self) -> bool:
        """Whether an evaluation was of a stored model, and not of a construct."""
        return "construct" not in self.params and self.params["model_uri"] != "scan"

    @property
    def has_two_sources(self) -> bool:
        """Whether one corpus gave the positives and another the controls."""
        is_custom = self.params.get("dataset", "custom") == "custom"
        return not is_custom or "dataset.positives" in self.params


class Training(NamedTuple):
    """A run among the others of its store.

    ``rivals`` includes it. ``elsewhere`` counts runs on other data. ``tests`` has the ids of the
    evaluations of its model.
    """

    run: Recorded
    rivals: Sequence[Rival]
    elsewhere: int
    tests: Sequence[str]
