"""A score of ``scan``, or a construct of the user's, as a ``Scorer``."""

import heapq
import logging
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import cached_property, partial

from revenge_ml import cluster, report, scanning
from revenge_ml.corpus import Cleaning, Document, Draft, InputTexts, warn_unscored
from revenge_ml.errors import UserError
from revenge_ml.labels import Question
from revenge_ml.model import ExplainedPage, PackedScorer, Scored
from revenge_ml.scanning import Scanned, Scanner
from revenge_ml.settings import Flags, ScanOptions, ScanReadOptions, ScoreOptions
from revenge_ml.spool import Spool
from revenge_ml.vectors import READER_BASES
from revenge_ml.workflows.scanning import scan_with_progress, second_reading
from revenge_ml.workflows.scorers.judgeable import JudgeableScorer

log = logging.getLogger(__name__)

_THRESHOLD = 0.5


class ConstructScorer(JudgeableScorer):
    """One column of a scanner. ``options`` name its construct, and any that bound it."""

    def __init__(
        self,
        name: str,
        construct_name: str,
        options: ScanOptions,
        is_shipped: bool,
        packed: "cluster.PackedScanner | None" = None,
    ) -> None:
        self.name, self._options = name, options
        self._is_shipped, self._packed = is_shipped, packed
        self._constructs = (
            packed.constructs if packed else scanning.choose_constructs(options.constructs)
        )
        self._column = [construct.name for construct in self._constructs].index(construct_name)
        self._construct = self._constructs[self._column]
        if is_shipped and construct_name == Question().name:
            self.question = Question()
        else:
            self.question = Question(construct_name, self._construct.definition)

    @cached_property
    def _scanner(self) -> Scanner:
        if self._packed:
            return self._packed.unpack()
        scanner = scanning.make_scanner(self._options, self._constructs)
        log.info("The reader is %s.", scanner.reader_of(self._column).name)
        if self._construct.is_only_defined:
            log.warning(
                "'%s' has no examples. Where no served judge reads a text, it is only compared "
                "with the definition, which is a weak guide.",
                self._construct.name,
            )
        return scanner

    @property
    def multilingual(self) -> bool:
        return scanning.is_multilingual(self._options.reader)

    def reading_defaults(self, to_evaluate: bool) -> dict[str, object]:
        return ScanReadOptions().model_dump(
            include={"min_words", "merge_authors", *Cleaning._fields}
        )

    def threshold(self, flags: Flags) -> float:
        return _THRESHOLD if flags.threshold is None else flags.threshold

    def check(self, flags: Flags, options: ScoreOptions) -> None:
        if flags.has_target:
            raise UserError(
                f"--target-recall and --target-precision need a model's validation, and "
                f"{self.name} was fitted to no labels. Give --threshold or --review N, and try a "
                "threshold on labelled texts with: revenge-ml evaluate"
            )
        if options.peak:
            raise UserError(
                "--peak is for stored models. To find the strongest passages for "
                f"{self.name}, use: revenge-ml scan --passages FILE"
            )
        if options.server:
            return
        scanning.require_examples([self._construct])
        if options.judge and not self._construct.hypotheses:
            raise UserError(
                f"{self.name} has no hypotheses for the entailment judge. Add some, give "
                "--judge-url, or leave out --judge."
            )

    def scores_under(
        self, options: ScoreOptions, documents: Iterable[Document], workers: int, cache: bool = True
    ) -> Iterator[Scored]:
        first = self._scanner.scan(documents, workers=workers, cache=cache)
        return self._second_reading(first, options, workers)

    def _local_judge(self, options: ScoreOptions) -> str:
        return scanning.local_judge(self._scanner, self._column, options.judge_model)

    def score_all(
        self, source: InputTexts | list[Draft], min_words: int, options: ScoreOptions, workers: int
    ) -> Iterator[Scored]:
        documents = (
            source
            if isinstance(source, InputTexts)
            else [draft.finish(min_words) for draft in source]
        )
        first = scan_with_progress(self._scanner, documents, documents, workers)
        return self._second_reading(first, options, workers)

    def _second_reading(
        self, first: Iterable[Scanned], options: ScoreOptions, workers: int
    ) -> Iterator[Scored]:
        if not options.judge:
            yield from map(self._scored, first)
            return
        columns = scanning.with_bounds(self._scanner, self._column)
        judging = scanning.judging_for(self._scanner, options, workers, columns)
        with (
            _spooled(first) as kept,
            second_reading(judging, kept, options.judge, self._column) as results,
        ):
            yield from map(self._scored, results)

    def _scored(self, scanned: Scanned) -> Scored:
        document, score = scanned.document, float(scanned.scores[self._column])
        if document.status == "ok" and math.isnan(score) and self._construct.is_only_defined:
            reason = "passed over by --judge N: a definition alone needs the judge"
            document = replace(document, status="passed_over", reason=reason)
        return Scored(document, score, judged=int(scanned.judged))

    def explain(self, source: InputTexts, top: int, workers: int) -> ExplainedPage:
        """Return the page of ``scan``, with this construct and those that bound it."""
        if self._construct.is_only_defined:
            raise UserError(
                f"{self.name} has a definition and no examples, so only a served judge can score "
                "it. For a page with that judge, use: revenge-ml scan --html FILE --judge-url URL"
            )
        scanner = self._scanner
        columns = scanning.with_bounds(scanner, self._column)
        results = scan_with_progress(scanner, source, source, workers)
        with _spooled(_narrowed(scanned, columns) for scanned in results) as kept:
            html = report.scan_html(scanner, kept, top, columns)
            statuses = Counter(scanned.document.status for scanned in kept)
            scored = (scanned for scanned in kept if scanned.spans)
            highest = heapq.nlargest(top, scored, lambda scanned: scanned.evidence[0])
        warn_unscored(statuses)
        return ExplainedPage(html, statuses.total(), highest)

    def scan_column(self) -> tuple[Scanner, int]:
        return self._scanner, self._column

    def pack(self) -> PackedScorer:
        packed, name = cluster.PackedScanner.of(self._scanner, self._options), self._construct.name
        unpack = partial(ConstructScorer, self.name, name, self._options, self._is_shipped, packed)
        return PackedScorer([packed.recipe, name], unpack)

    def params(self) -> dict[str, object]:
        construct = self._construct
        params = {
            "construct": construct.name,
            "construct.source": "shipped" if self._is_shipped else "own",
            "construct.definition": construct.definition,
            "construct.part_of": construct.part_of,
            "construct.includes": construct.includes,
            "construct.recipe": self._scanner.recipe,
            "reader": self._scanner.reader_of(self._column).name,
            "keyword": "drop" if self._options.drop_keyword else None,
            "encoder": self._options.encoder,
        }
        if self.multilingual and params["reader"] == scanning.STATEMENTS:
            params["encoder"] = READER_BASES["multilingual"].name
        return super().params() | {key: value for key, value in params.items() if value}


@contextmanager
def _spooled(results: Iterable[Scanned]) -> Iterator[Spool[Scanned]]:
    """Return the results on disk, where they can be read more than once."""
    with closing(Spool[Scanned]()) as kept:
        for scanned in results:
            kept.keep(scanned)
        yield kept


def _narrowed(scanned: Scanned, columns: list[int]) -> Scanned:
    of_passages = scanned.of_passages[:, columns] if scanned.spans else scanned.of_passages
    return replace(scanned, evidence=scanned.evidence[columns], of_passages=of_passages)
