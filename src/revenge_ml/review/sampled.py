"""A review of a random sample: drawn once, recorded with the verdicts, and shown blind."""

import logging
from typing import NamedTuple

import numpy as np

from revenge_ml.corpus import InputTexts
from revenge_ml.estimation import Population, read_population, sample_of, scores_of
from revenge_ml.fingerprints import fingerprint
from revenge_ml.labels import Chosen, Draw, Question
from revenge_ml.model import Scorer
from revenge_ml.review.journal import Journal
from revenge_ml.review.overview import quoting
from revenge_ml.review.questions import check_question, question_for
from revenge_ml.review.session import Session, now
from revenge_ml.review.texts import Texts, texts_with_keys
from revenge_ml.settings import ReviewOptions

log = logging.getLogger(__name__)

_FEW_FOR_A_GROUP = 30


class SampleRequest(NamedTuple):
    """How many texts the sample should have in all, and the columns of its groups and scores."""

    size: int
    by: tuple[str, ...]
    score_column: str | None


class SampleSession(Session):
    """``sample`` has the keys in the order shown. No text can be passed over, but by "unsure"."""

    def __init__(
        self,
        texts: Texts,
        sample: list[str],
        among: str,
        journal: Journal,
        options: ReviewOptions,
        question: Question,
    ) -> None:
        super().__init__(texts, among, journal, options._replace(blind=True), question)
        self._sample = sample
        self._quoting = quoting([texts.documents[texts.row_of[key]] for key in sample])

    def unread(self) -> list[str]:
        read = self.journal.verdicts.texts if self.options.divide else self.own()
        return [key for key in self._sample if key not in read]

    def progress(self) -> dict[str, object]:
        """Return no count of finds, which could sway the coder or decide when to stop."""
        size, unread = len(self._sample), len(self.unread())
        said = (
            "These texts were drawn at random, and come in random order. You can stop and resume."
            if unread
            else "The sample is complete. Stop review with Ctrl-C, and it prints the next command."
        )
        heading = f"{size - unread:,} of a sample of {size:,} read"
        return {"heading": heading, "texts": size, "finds": [], "summary": [said, *self._quoting]}

    def _pick(self) -> tuple[str, Chosen] | None:
        unread = self.unread()
        return (unread[0], "sample") if unread else None


def sample_session(
    reading: InputTexts,
    scorer: Scorer,
    journal: Journal,
    request: SampleRequest,
    options: ReviewOptions,
    workers: int,
) -> SampleSession:
    """Return the review of the file's sample, which is drawn or extended to the size asked for."""
    question = question_for(journal, scorer.question)
    population = read_population(reading, request.by, request.score_column, needs_texts=True)
    among, verdicts = population.fingerprint, journal.verdicts
    draws = verdicts.draws_among(among)
    if verdicts.draws and not draws:
        log.warning(
            "The sample in %s was drawn when the input held other texts, or was read with other "
            "options. This starts a new one. To go on with the old, stop, and give that input.",
            journal.path,
        )
    missing = request.size - sum(len(draw.texts) for draw in draws)
    if missing > 0 and len(_open_texts(population, journal)):
        _draw(population, scorer, journal, request._replace(size=missing), question, workers)
    elif draws and request.by and request.by != draws[-1].by:
        log.warning("The sample is already drawn, so --by changes nothing. prevalence can use it.")
    sample = [key for draw in verdicts.draws_among(among) for key in draw.texts][: request.size]
    if len(sample) < request.size:
        log.warning("The sample has %s texts, as no others lack a verdict.", f"{len(sample):,}")
    drafts = (draft for draft, _ in reading.with_cells(()))
    texts = texts_with_keys(drafts, {*sample, *verdicts.texts})
    session = SampleSession(texts, sample, among, journal, options, question)
    log.info(
        "A sample of %s texts, of which %s has %s left to read. Verdicts go to %s.",
        *(f"{len(sample):,}", options.coder, f"{len(session.unread()):,}", journal.path),
    )
    return session


def _open_texts(population: Population, journal: Journal) -> np.ndarray:
    """Return the texts that can still be drawn."""
    verdicts = journal.verdicts
    drawn = {key for draw in verdicts.draws_among(population.fingerprint) for key in draw.texts}
    taken = drawn | set(verdicts.texts)
    return np.array([text for key, text in population.place_of.items() if key not in taken], int)


def _draw(
    population: Population,
    scorer: Scorer,
    journal: Journal,
    request: SampleRequest,
    question: Question,
    workers: int,
) -> None:
    among = population.fingerprint
    round_ = len(journal.verdicts.draws_among(among)) + 1
    if round_ == 1 and request.size < _FEW_FOR_A_GROUP * len(population.groups):
        log.warning(
            "That is under %d texts a group, so the intervals will be very wide. See what a larger "
            "sample would give with: revenge-ml prevalence --plan",
            _FEW_FOR_A_GROUP,
        )
    scores = scores_of(population, scorer, request.score_column, workers)
    journal.refresh()  # scoring takes long, and another coder may have gone on meanwhile
    check_question(journal, question)
    if not len(open_texts := _open_texts(population, journal)):
        return
    seed = fingerprint([among, str(round_)])
    texts, chances = sample_of(population, scores.values, open_texts, request.size, seed)
    journal.append(
        Draw(
            time=now(),
            among=among,
            round=round_,
            scorer=scores.source,
            by=request.by,
            question=question.name,
            definition=question.definition,
            texts=tuple(population.keys[text] for text in texts),
            chances=tuple(chances.tolist()),
        )
    )
