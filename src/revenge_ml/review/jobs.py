"""What ``revenge-ml review`` does: serve a ranking or a sample, export and simulate."""

import logging
from collections.abc import Callable
from pathlib import Path

from revenge_ml.corpus import Check, InputTexts, count_statuses, read
from revenge_ml.errors import UserError
from revenge_ml.estimation import offer_behind
from revenge_ml.labels import agreement_in_words, is_verdict_file, read_verdicts
from revenge_ml.model import Scorer
from revenge_ml.progress import progress
from revenge_ml.report import meanings_of
from revenge_ml.review.export import export_rows
from revenge_ml.review.first_look import FirstLook, first_look
from revenge_ml.review.journal import Journal
from revenge_ml.review.overview import coders_answers, left_out
from revenge_ml.review.picking import Picker
from revenge_ml.review.questions import question_for
from revenge_ml.review.ranked import RankedSession, summary
from revenge_ml.review.sampled import SampleRequest, sample_session
from revenge_ml.review.server import reserve, serve
from revenge_ml.review.simulation import found_by, simulate, work_saved
from revenge_ml.review.texts import Texts, distinct_texts
from revenge_ml.row_files import write_by_suffix
from revenge_ml.settings import ReviewOptions, worker_count

log = logging.getLogger(__name__)


class ReviewJobs:
    """The jobs of ``review``, for an input and the scorer that gives its first order."""

    def __init__(self, reading: InputTexts, scorer: Scorer, workers: int | None) -> None:
        self._reading, self._scorer = reading, scorer
        self._workers = workers

    def serve(
        self, verdicts: Path, options: ReviewOptions, port: int, announce: Callable[[str], None]
    ) -> None:
        with reserve(port) as listening:
            texts, journal = self._texts(), Journal(verdicts)
            question = question_for(journal, self._scorer.question)
            for line in left_out(texts, journal.verdicts):
                log.warning("%s", line)
            session = RankedSession(texts, self._look(texts), journal, options, question)
            log.info(
                "%s distinct texts. %s has judged %s. Verdicts go to %s.",
                *(f"{len(texts):,}", options.coder, f"{len(session.own()):,}", verdicts),
            )
            serve(session, listening, announce)

    def serve_sample(
        self,
        verdicts: Path,
        request: SampleRequest,
        options: ReviewOptions,
        port: int,
        announce: Callable[[str], None],
    ) -> None:
        with reserve(port) as listening:
            journal, workers = Journal(verdicts), worker_count(self._workers)
            session = sample_session(
                self._reading, self._scorer, journal, request, options, workers
            )
            serve(session, listening, announce)

    def export(self, path: Path, output: Path) -> list[str]:
        """Return the estimates and the agreement, in words."""
        if not (path.is_file() and is_verdict_file(path)):
            raise UserError(f"There are no verdicts in {path}. Name their file with --verdicts.")
        verdicts = read_verdicts(path)
        offer = offer_behind(self._reading, verdicts)
        texts = _texts_passing(offer.reading, offer.check)
        header, *rows = export_rows(texts, verdicts)
        write_by_suffix(output, list(map(str, header)), rows, meanings_of("verdicts"))
        answers = list(coders_answers(texts, verdicts).values())
        return summary(texts, verdicts) + agreement_in_words(answers)

    def simulate(self, random_share: float, output: Path) -> list[str]:
        """Copies follow their text, and the texts that cannot be offered come last."""
        labelled = read(self._reading.path, self._reading.options, labels="required")
        labels, texts = {document.id: document.label for document in labelled}, self._texts()
        truth = [labels[ids[0]] or 0 for ids in texts.ids]
        picks = simulate(self._look(texts).ranker, Picker(texts.keys, random_share), truth)
        with progress("Simulating", len(texts), "texts") as bar:
            order = []
            for row, _ in picks:
                order += texts.ids[row]
                bar.update(1)
        order += [document.id for document in texts.unusable]
        rows = ((id, labels[id]) for id in order)
        write_by_suffix(output, ["id", "label"], rows, meanings_of("reading_order"))
        if texts.unusable:
            log.warning("Not offered, and so last: %s.", count_statuses(texts.unusable))
        found = [labels[id] or 0 for id in order]
        return [
            f"The first tenth read holds {found_by(0.1, found):.0%} of the {sum(found):,} "
            f"positives. WSS@95 is {work_saved(found):.2f}."
        ]

    def _texts(self) -> Texts:
        scanner, _ = self._scorer.scan_column()
        return _texts_passing(self._reading, scanner.checked)

    def _look(self, texts: Texts) -> FirstLook:
        self._scorer.warn_if_sample()
        workers = worker_count(self._workers)
        return first_look(texts.documents, self._scorer, workers)


def _texts_passing(reading: InputTexts, check: Check) -> Texts:
    texts = distinct_texts(reading.drafts(), reading.options.min_words, check)
    if not texts:
        raise UserError(
            f"{reading.path} has no text to review ({count_statuses(texts.unusable)}). "
            "See what was read with: revenge-ml inspect PATH"
        )
    return texts
