"""Why a text stands where it does: the passage to open it at, and the words that count."""

import re
from typing import NamedTuple

import numpy as np

from revenge_ml.corpus import Document
from revenge_ml.formats.records import Span
from revenge_ml.model import only_function_words
from revenge_ml.report import theme_title, without_markup
from revenge_ml.review.first_look import FirstLook
from revenge_ml.review.ranking import Ranking

_TERMS, _QUOTED = 6, 4
# Of a longer text only the strongest passages are searched, so that the reader does not wait.
_MOST_PASSAGES = 30


class Reason(NamedTuple):
    passage: Span
    marks: list[Span]
    said: str


class Reasons:
    def __init__(self, look: FirstLook, documents: list[Document]) -> None:
        self._look, self._documents = look, documents
        self._driving: dict[int, Span | None] = {}

    def prepare(self, row: int) -> None:
        """Find the passage that drove a model's score. That is too slow to do on request."""
        if row not in self._driving:
            self._driving[row] = self._look.scorer.driving_passage(self._documents[row])

    def of(self, row: int, ranking: Ranking) -> Reason:
        look, text = self._look, self._documents[row].text
        spans, evidence = look.passages[row]
        strongest = np.sort(np.argsort(-evidence, kind="stable")[:_MOST_PASSAGES])
        spans, values = spans[strongest].tolist(), evidence[strongest]
        passages = [look.scanner.visible(text[start:end]) for start, end in spans]
        # In the units of the ranking: a text gathers the evidence of its passages by a root.
        values = values * ranking.lean / look.ranker.spread / np.sqrt(len(spans))
        learned, marks = self._learned(row, " ".join(passages), ranking), []
        for form, push in learned.items():
            pattern = re.compile(r"(?i)\b" + r"\W+".join(map(re.escape, form.split())) + r"\b")
            hits = [
                (at, hit)
                for at, passage in enumerate(passages)
                for hit in pattern.finditer(passage)
            ]
            for at, hit in hits:
                values[at] += push / len(hits)
                marks.append((spans[at][0] + hit.start(), spans[at][0] + hit.end()))
        start, end = self._driving.get(row) or spans[int(values.argmax())]
        best = look.scanner.visible(text[start:end])
        cues = [
            cue
            for cue in look.scanner.marks(text[start:end])
            if cue.column == look.column
            and cue.weight > 0
            and not only_function_words(best[cue.start : cue.end])
        ]
        cues.sort(key=lambda cue: -cue.weight)
        marks += [(start + cue.start, start + cue.end) for cue in cues]
        said = self._scores_in_words(row)
        if cues:
            phrases = [without_markup(best, cue.start, cue.end) for cue in cues]
            said += f" The passage has {_listed(phrases)}."
        if learned:
            said += f" The verdicts so far favour {_listed(list(learned))}."
        return Reason((start, end), marks, said)

    def _scores_in_words(self, row: int) -> str:
        look = self._look
        if look.scorer.training:
            source = "The model gives the text"
        else:
            source = f"For {theme_title(look.scanner.constructs[look.column])}, scan gives the text"
        return f"The shaded passage counts most. {source} {look.scores[row]:.2f}."

    def _learned(self, row: int, text: str, ranking: Ranking) -> dict[str, float]:
        """The terms that raise the text most, as it words them."""
        if ranking.weights is None:
            return {}
        features, values = self._look.features, self._look.ranker.matrix[[row]]
        pushes = values.data * ranking.weights[values.indices]
        spelled, found = features.spelled(text, self._look.state), dict[str, float]()
        for at in np.argsort(-pushes)[: 10 * _TERMS]:
            term = spelled.get(values.indices[at] - features.first_term)
            if term and pushes[at] > 0 and not only_function_words(term.forms[0]):
                found.setdefault(term.forms[0], float(pushes[at]))
        return dict(list(found.items())[:_TERMS])


def _listed(phrases: list[str]) -> str:
    distinct = dict.fromkeys(
        " ".join(phrase.lower().split()).rstrip(".!?,;:") for phrase in phrases
    )
    return ", ".join(f"\u201c{phrase}\u201d" for phrase in list(distinct)[:_QUOTED])
