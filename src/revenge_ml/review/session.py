"""One coder's review: what to show, and what to do with a verdict."""

import threading
from abc import ABC, abstractmethod
from datetime import UTC, datetime
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt

from revenge_ml.errors import UserError
from revenge_ml.formats.records import Span
from revenge_ml.labels import Chosen, Question, Verdict
from revenge_ml.report import find_markup, quotations_by_place
from revenge_ml.review.journal import Journal
from revenge_ml.review.questions import check_question
from revenge_ml.review.texts import Texts
from revenge_ml.settings import ReviewOptions


class BadRequestError(UserError):
    """The page asked for something that cannot be."""


class Answer(BaseModel):
    """A verdict as the page sends it. ``passage`` counts the characters of the text as shown."""

    model_config = ConfigDict(extra="forbid")

    key: str
    verdict: Literal["yes", "no", "unsure"]
    note: Annotated[str, Field(max_length=5000)] = ""
    passage: tuple[NonNegativeInt, NonNegativeInt] | None = None
    blind: bool = False
    settles: bool = False


class Session(ABC):
    """Hold ``lock`` to read the journal's verdicts. ``among`` identifies the texts to pick from."""

    def __init__(
        self, texts: Texts, among: str, journal: Journal, options: ReviewOptions, question: Question
    ) -> None:
        self.texts, self.journal, self.options, self.question = texts, journal, options, question
        self.lock = threading.RLock()
        self._among, self._offered = among, dict[str, Chosen]()

    @abstractmethod
    def progress(self) -> dict[str, object]:
        """Return what the page shows beside the text: ``texts``, ``finds`` and a ``summary``."""

    @abstractmethod
    def _pick(self) -> tuple[str, Chosen] | None:
        """Return the key of the text that is due, and what brought it."""

    def _reason(self, key: str) -> dict[str, object]:
        """Return what a coder who is not blind sees of why the text is shown."""
        return {}

    def _after_verdict(self) -> None:  # noqa: B027 (only an order that learns has a use for it)
        pass

    def next(self, blind: bool) -> dict[str, object] | None:
        with self.lock:
            self.journal.refresh()
            if not (picked := self._pick()):
                return None
            key, chosen = picked
            self._offered[key] = chosen
        return self.show(key, blind)

    def show(self, key: str, blind: bool, settling: bool = False) -> dict[str, object]:
        """A blind page is not sent what it must not show."""
        row, verdicts = self._row(key), self.journal.verdicts
        document, ids = self.texts.documents[row], self.texts.ids[row]
        with self.lock:
            by, settled = verdicts.by_coder(key), verdicts.settlement(key)
        own = by.get(self.options.coder)
        # Nobody sees another's verdict before giving one.
        settling = settling and len(by) > 1
        earlier = settled if settling else own
        shown: dict[str, object] = {
            "key": key,
            "id": document.id,
            "text": document.text,
            "markup": find_markup(document.text),
            "quotations": list(quotations_by_place(document).items()),
            "words": document.words,
            "copies": len(ids) - 1,
            "earlier": self.as_shown(earlier) if earlier else None,
            "others": [self.as_shown(verdict) for verdict in by.values() if settling],
        }
        return shown if blind or self.options.blind else shown | self._reason(key)

    def as_shown(self, verdict: Verdict) -> dict[str, object]:
        """Return a verdict for the page, with its mark counted in the text as shown."""
        fields = {"id", "fingerprint", "coder", "verdict", "note", "settles"}
        return verdict.model_dump(include=fields) | {"passage": self._shown_mark(verdict)}

    def judge(self, answer: Answer) -> None:
        document = self.texts.documents[self._row(answer.key)]
        if answer.passage and not answer.passage[0] < answer.passage[1] <= len(document.text):
            raise BadRequestError("The marked passage does not lie in the text. Mark it again.")
        with self.lock:
            earlier = self.own().get(answer.key)
            verdict = Verdict(
                **answer.model_dump(exclude={"key", "blind", "passage"}),
                passage=self._mark_to_store(answer, earlier),
                time=now(),
                coder=self.options.coder,
                id=document.id,
                fingerprint=answer.key,
                chosen=earlier.chosen if earlier else self._offered.get(answer.key, "search"),
                among=earlier.among if earlier else self._among,
                blind=answer.blind or self.options.blind,
                question=self.question.name,
                definition=self.question.definition,
            )
            self._append(verdict)

    def undo(self, key: str | None) -> Verdict:
        """Take back the coder's last verdict, on this text if one is named."""
        with self.lock:
            self.journal.refresh()
            verdicts, wanted = self.journal.verdicts, {key} if key else self.texts.row_of
            own = (
                verdict
                for verdict in reversed(verdicts.standing)
                if verdict.coder == self.options.coder
            )
            last = next((verdict for verdict in own if verdict.fingerprint in wanted), None)
            if not last or (last.settles and verdicts.settlement(last.fingerprint) is not last):
                raise BadRequestError("There is no verdict of yours to undo.")
            changes = {"verdict": "undo", "time": now(), "note": "", "passage": None}
            self._append(last.model_copy(update=changes))
            if last.among == self._among:
                self._offered[last.fingerprint] = last.chosen
            return last

    def own(self) -> dict[str, Verdict]:
        """The coder's verdicts on texts of this input, in the order read."""
        standing = (
            verdict
            for verdict in self.journal.verdicts.standing
            if verdict.coder == self.options.coder
        )
        return {
            verdict.fingerprint: verdict
            for verdict in standing
            if not verdict.settles and verdict.fingerprint in self.texts.row_of
        }

    def _shown_mark(self, verdict: Verdict) -> Span | None:
        row = self._row(verdict.fingerprint)
        return verdict.passage and self.texts.shown_span(row, verdict.passage)

    def _mark_to_store(self, answer: Answer, earlier: Verdict | None) -> Span | None:
        """Return the mark as a verdict holds it. One left alone keeps its part in a quotation."""
        if earlier and answer.passage == self._shown_mark(earlier):
            return earlier.passage
        return answer.passage and self.texts.stored_span(self._row(answer.key), answer.passage)

    def _append(self, verdict: Verdict) -> None:
        self.journal.refresh()  # another coder may have begun the file meanwhile
        check_question(self.journal, self.question)
        self.journal.append(verdict)
        self._after_verdict()

    def _row(self, key: str) -> int:
        if key not in self.texts.row_of:
            raise BadRequestError("There is no such text in this input. Reload the page.")
        return self.texts.row_of[key]


def now() -> str:
    """Return the time as the verdict file has it."""
    return datetime.now(UTC).isoformat(timespec="milliseconds")
