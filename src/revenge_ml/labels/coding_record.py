"""How a set of texts was coded, in counts that a run may keep: no text, no id and no name."""

from collections import Counter
from collections.abc import Sequence
from typing import Self

from pydantic import BaseModel

from revenge_ml.labels.agreement import Agreement, agreement_of
from revenge_ml.labels.verdicts import Question, Verdicts, outcome_of


class CodingRecord(BaseModel):
    """Every figure but ``coders`` counts distinct texts.

    ``chosen`` goes by what first brought a text to a coder, and ``outcomes`` by its final label.
    ``blind`` texts were read by no coder who saw a score. On ``revised`` ones a coder changed an
    answer. ``conflicts`` had a yes against a no, and ``settled`` of those got a deciding verdict,
    ``by_third_coder`` from someone who had given none on that text.
    """

    question: Question
    coders: int
    chosen: dict[str, int]
    outcomes: dict[str, int]
    blind: int
    revised: int
    agreement: Agreement | None
    conflicts: int
    settled: int
    by_third_coder: int

    @property
    def texts(self) -> int:
        return sum(self.outcomes.values())

    @classmethod
    def of(cls, verdicts: Verdicts, texts: Sequence[str]) -> Self | None:
        """Return the record of these texts, given by fingerprint, or ``None`` if there are none."""
        if not texts:
            return None
        answers = {text: verdicts.answers(text) for text in texts}
        conflicts = [text for text in texts if outcome_of(answers[text].values()) == "disputed"]
        settlements = list(filter(None, map(verdicts.settlement, conflicts)))
        return cls(
            question=verdicts.question or Question(),
            coders=len({coder for by_coder in answers.values() for coder in by_coder}),
            chosen=dict(Counter(verdicts.first(text).chosen for text in texts)),
            outcomes=dict(Counter(map(verdicts.outcome, texts))),
            blind=sum(_was_blind(verdicts, text) for text in texts),
            revised=sum(_was_revised(verdicts, text) for text in texts),
            agreement=agreement_of(list(answers.values())),
            conflicts=len(conflicts),
            settled=len(settlements),
            by_third_coder=sum(
                settlement.coder not in answers[settlement.fingerprint]
                for settlement in settlements
            ),
        )


def _was_blind(verdicts: Verdicts, text: str) -> bool:
    """A coder who saw the score once has seen it, whatever the page showed later."""
    histories = [verdicts.texts[text][coder] for coder in verdicts.by_coder(text)]
    return all(verdict.blind for history in histories for verdict in history)


def _was_revised(verdicts: Verdicts, text: str) -> bool:
    histories = [verdicts.texts[text][coder] for coder in verdicts.by_coder(text)]
    return any(history[0].verdict != history[-1].verdict for history in histories)
