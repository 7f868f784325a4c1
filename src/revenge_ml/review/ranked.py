"""A review that shows the likeliest texts first, and learns from each verdict."""

from itertools import accumulate

import numpy as np

from revenge_ml.estimation import draws_from, estimate_remaining, remaining_in_words
from revenge_ml.labels import LABELS, Chosen, Question, Verdicts
from revenge_ml.review.first_look import FirstLook
from revenge_ml.review.journal import Journal
from revenge_ml.review.learner import Learner
from revenge_ml.review.overview import left_out, quoting
from revenge_ml.review.picking import Picker
from revenge_ml.review.ranking import Ranking
from revenge_ml.review.reasons import Reasons
from revenge_ml.review.session import Session
from revenge_ml.review.texts import Texts
from revenge_ml.settings import ReviewOptions

_PREPARED = 4


class RankedSession(Session):
    def __init__(
        self,
        texts: Texts,
        look: FirstLook,
        journal: Journal,
        options: ReviewOptions,
        question: Question,
    ) -> None:
        super().__init__(texts, texts.fingerprint, journal, options, question)
        self._picker = Picker(texts.keys, options.random_share)
        self._reasons = Reasons(look, texts.documents)
        self._learner = Learner(look.ranker, self._labels(), self._prepare)

    def progress(self) -> dict[str, object]:
        own = self.own().values()
        return {
            "texts": len(self.texts),
            "finds": list(accumulate(int(record.verdict == "yes") for record in own)),
            "summary": summary(self.texts, self.journal.verdicts) + quoting(self.texts.documents),
        }

    def _pick(self) -> tuple[str, Chosen] | None:
        turn = sum(verdict.chosen != "search" for verdict in self.own().values())
        picked = self._picker.pick(self._learner.ranking.order, self._read(), turn)
        return (self.texts.keys[picked[0]], picked[1]) if picked else None

    def _reason(self, key: str) -> dict[str, object]:
        with self.lock:
            judged = self.options.coder in self.journal.verdicts.by_coder(key)
        if not judged and self._offered.get(key) == "random":
            return {"reason": "Drawn at random, to estimate how many positives remain."}
        passage, marks, said = self._reasons.of(self._row(key), self._learner.ranking)
        return {"passage": passage, "marks": marks, "reason": said}

    def _after_verdict(self) -> None:
        self._learner.learn(self._labels())

    def _known(self) -> dict[int, str]:
        """Unless the work is divided, another's verdicts would sway the coder through the order."""
        verdicts, row_of = self.journal.verdicts, self.texts.row_of
        if self.options.divide:
            return {row_of[key]: verdicts.outcome(key) for key in verdicts.texts if key in row_of}
        return {
            row_of[key]: (verdicts.settlement(key) or verdict).verdict
            for key, verdict in self.own().items()
        }

    def _labels(self) -> dict[int, int]:
        return {row: LABELS[said] for row, said in self._known().items() if said in LABELS}

    def _read(self) -> np.ndarray:
        read = np.zeros(len(self.texts), bool)
        with self.lock:
            read[list(self._known())] = True
        return read

    def _prepare(self, ranking: Ranking) -> None:
        for row in ranking.order[~self._read()[ranking.order]][:_PREPARED].tolist():
            self._reasons.prepare(row)


def summary(texts: Texts, verdicts: Verdicts) -> list[str]:
    """Return the estimates from every coder's verdicts, and whatever limits them."""
    keys = [key for key in verdicts.texts if key in texts.row_of]
    outcomes, firsts = [verdicts.outcome(key) for key in keys], list(map(verdicts.first, keys))
    sample = set(draws_from(texts.keys, verdicts, texts.left_out_for_quoting()))
    drawn = [key in sample for key in keys]
    found = [outcome == "yes" for outcome in outcomes]
    said = remaining_in_words(estimate_remaining(found, drawn, len(texts)))
    if verdicts.draws:
        said.append("For the estimates from the sample in this file, run: revenge-ml prevalence")
    if stale := sum(verdict.chosen == "random" for verdict in firsts) - sum(drawn):
        said.append(
            f"Earlier draws ({stale:,}) do not count, because the input has changed or is read "
            "with other options."
        )
    if open_ := sum(outcome in ("unsure", "disputed") for outcome in outcomes):
        said.append(f"Unsure or disputed texts ({open_:,}) count as negative here.")
    return said + left_out(texts, verdicts)
