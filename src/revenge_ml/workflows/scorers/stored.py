"""A trained model from the store or a folder, as a ``Scorer``."""

import logging
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, partial

from revenge_ml import model, report, scanning, tracking
from revenge_ml.corpus import Document, Draft, InputTexts
from revenge_ml.model import ExplainedPage, PackedScorer, Scored, Training
from revenge_ml.model.scoring import judged
from revenge_ml.settings import Flags, ScanOptions, ScoreOptions
from revenge_ml.workflows.scorers.judgeable import JudgeableScorer

log = logging.getLogger(__name__)


class StoredScorer(JudgeableScorer):
    """``scan_options`` serve only to mark passages for a coder. ``files`` replace the store."""

    def __init__(
        self, uri: str, scan_options: ScanOptions, files: Mapping[str, bytes] | None = None
    ) -> None:
        self.name, self._scan_options, self._given_files = uri, scan_options, files

    @cached_property
    def _files(self) -> Mapping[str, bytes]:
        return self._given_files or tracking.fetch_files(self.name)

    @cached_property
    def _detector(self) -> "model.Detector":
        return model.detector_from_files(self._files)

    @property
    def training(self) -> Training:
        detector = self._detector
        return Training(detector.trained_on, detector.on_sample, detector.features.names)

    @cached_property
    def run_id(self) -> str | None:
        return tracking.run_of_model(self.name)

    def training_texts(self) -> "model.TrainedOn | None":
        made_by = next((run for run in tracking.finished_runs() if run.id == self.run_id), None)
        return tracking.trained_on(self._detector, made_by)

    @property
    def multilingual(self) -> bool:
        return self._detector.multilingual

    def reading_defaults(self, to_evaluate: bool) -> dict[str, object]:
        defaults: dict[str, object] = {"min_words": self._detector.default_min_words}
        defaults |= self._detector.cleaning._asdict()
        if to_evaluate and self._detector.trained_on:
            defaults["merge_authors"] = bool(self._detector.trained_on.merged)
        return defaults

    def threshold(self, flags: Flags) -> float:
        return model.choose_threshold(self._detector, flags)

    def check(self, flags: Flags, options: ScoreOptions) -> None:
        if options.judge and not options.server:
            scanning.refuse_english_judge(self.multilingual, options.judge_model)
            scanning.require_judge()
        if (options.peak or options.judge) and flags.has_target:
            log.warning(
                "The validation had neither --peak nor --judge, so its figures may not hold."
            )

    def scores_under(
        self, options: ScoreOptions, documents: Iterable[Document], workers: int, cache: bool = True
    ) -> Iterator[Scored]:
        pairs = self._detector.score(documents, workers=workers, cache=cache)
        first = (Scored(*pair) for pair in pairs)
        return judged(self._detector, first, options, workers) if options.judge else first

    def _local_judge(self, options: ScoreOptions) -> str:
        return scanning.ENTAILMENT

    def score_all(
        self, source: InputTexts | list[Draft], min_words: int, options: ScoreOptions, workers: int
    ) -> Iterator[Scored]:
        return model.score_all(self._detector, source, min_words, options, workers)

    def explain(self, source: InputTexts, top: int, workers: int) -> ExplainedPage:
        explained, others = model.explain_highest(self._detector, source, top, workers)
        length_check = model.UnitAndLengthCheck(self._detector.trained_on)
        for explanation in explained:
            length_check.add(explanation.document)
        for document, _ in others:
            length_check.add(document)
        length_check.warn()
        notices = [message for _, message in length_check.warnings()]
        html = report.explanation_html(self.name, self._detector, explained, others, notices)
        return ExplainedPage(html, len(explained) + len(others), explained)

    def scan_column(self) -> tuple["scanning.Scanner", int]:
        return self._marking_scanner, 0

    @cached_property
    def _marking_scanner(self) -> "scanning.Scanner":
        options = self._scan_options._replace(constructs=("score",))
        if self.multilingual and not (options.reader or options.encoder):
            options = options._replace(reader=self._detector.feature_settings.reader)
        return scanning.make_scanner(options)

    def driving_passage(self, document: Document) -> tuple[int, int] | None:
        (odds,) = self._detector.log_odds_of_parts([document.text])
        passages = model.driving_passages(self._detector, document, odds)
        return passages[0].span if passages else None

    def pack(self) -> PackedScorer:
        recipe = [self._files[name] for name in sorted(self._files)]
        return PackedScorer(recipe, partial(StoredScorer, self.name, ScanOptions(), self._files))
