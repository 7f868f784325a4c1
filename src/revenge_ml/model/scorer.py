"""What ``--model`` names. Commands know only this; ``workflows/scorers/`` has the kinds."""

from __future__ import annotations

import logging
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from revenge_ml.corpus import Document, Draft, InputTexts
    from revenge_ml.labels import Question
    from revenge_ml.model.explanation.parts import Explanation
    from revenge_ml.model.scored import Scored
    from revenge_ml.model.trained_on import TrainedOn
    from revenge_ml.scanning import Scanned, Scanner
    from revenge_ml.settings import Flags, ReadOptions, ScoreOptions

log = logging.getLogger(__name__)


class ExplainedPage(NamedTuple):
    """A page of HTML that explains the ``highest`` of an input's ``documents``, in that order."""

    html: str
    documents: int
    highest: Sequence[Explanation] | Sequence[Scanned]

    @property
    def explained(self) -> int:
        return len(self.highest)


class PackedScorer(NamedTuple):
    """A scorer that can be pickled, for a machine without the store or the user's files.

    ``recipe`` holds all that decides its scores.
    """

    recipe: Sequence[str | bytes]
    unpack: Callable[[], Scorer]


class Training(NamedTuple):
    """What is known of how a scorer was fitted. The earliest models have no ``texts``."""

    texts: TrainedOn | None
    on_sample: bool
    feature_names: Sequence[str]


class Scorer(ABC):
    """A stored model, a score of ``scan``, or a user's construct. It loads on first use.

    ``question`` is what its score stands for. A stored model does not know what its labels meant.
    """

    name: str
    question: Question | None = None

    @property
    def training(self) -> Training | None:
        """None if it was fitted to no data."""
        return None

    @property
    def run_id(self) -> str | None:
        """The run that made it, if any did."""
        return None

    def training_texts(self) -> TrainedOn | None:
        """Return what is known of the texts that it learned from, looking in its run if need be."""
        return None

    @property
    def multilingual(self) -> bool:
        """Whether it scores texts in other languages than English."""
        return False

    def warn_if_sample(self) -> None:
        if self.training and self.training.on_sample:
            log.warning("This model was trained on the bundled SAMPLE. Its scores mean nothing.")

    def read_options(self, given: ReadOptions, *, to_evaluate: bool = False) -> ReadOptions:
        """Return the options, with the scorer's defaults for those that the user left unset."""
        defaults = self.reading_defaults(to_evaluate)
        unset = defaults.keys() - given.model_fields_set
        return given.model_copy(update={name: defaults[name] for name in unset})

    def cleaning_options(self, given: ReadOptions) -> ReadOptions:
        """Return the options with only its way of cleaning, for a job that has its own unit."""
        own = self.read_options(given)
        return given.model_copy(update={"quotes": own.quotes, "repair": own.repair})

    @abstractmethod
    def reading_defaults(self, to_evaluate: bool) -> dict[str, object]:
        """Return the reading options that suit it, by name."""

    @abstractmethod
    def threshold(self, flags: Flags) -> float:
        """Return the score from which a text is flagged: its own, unless ``flags`` says else."""

    @abstractmethod
    def check(self, flags: Flags, options: ScoreOptions) -> None:
        """Refuse the flags of ``score`` that it cannot follow, or warn of them."""

    @abstractmethod
    def score(
        self, documents: Iterable[Document], *, workers: int = 1, cache: bool = True
    ) -> Iterator[tuple[Document, float]]:
        """Return every document with its score from 0 to 1, in order. NaN unless it is ok."""

    @abstractmethod
    def score_all(
        self, source: InputTexts | list[Draft], min_words: int, options: ScoreOptions, workers: int
    ) -> Iterator[Scored]:
        """Return every document in order, scored by its peak or with the judge if asked."""

    @abstractmethod
    def explain(self, source: InputTexts, top: int, workers: int) -> ExplainedPage:
        """Return a page that shows why the ``top`` highest texts scored as they did."""

    @abstractmethod
    def scan_column(self) -> tuple[Scanner, int]:
        """Return the scanner, and which of its scores marks passages and cues for a coder."""

    def driving_passage(self, document: Document) -> tuple[int, int] | None:
        """Return the passage that the score rests on, where ``scan_column`` would not show it."""
        return None

    @abstractmethod
    def pack(self) -> PackedScorer:
        """Return the form in which it travels to Ray."""

    def params(self) -> dict[str, object]:
        """Return what an evaluation records of it, for ``methods``."""
        return {"model_uri": self.name}
