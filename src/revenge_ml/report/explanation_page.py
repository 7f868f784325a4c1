"""The page that ``revenge-ml explain`` writes."""

import math
import re
import secrets
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, groupby, pairwise
from typing import NamedTuple

from scipy.special import expit

from revenge_ml.corpus import Document
from revenge_ml.model import Detector, Explanation, Part, title_of, what_mattered
from revenge_ml.report.markup import without_markup
from revenge_ml.report.pages import render
from revenge_ml.report.shown_text import QUOTATION, Piece, ShownText


class _Evidence(NamedTuple):
    """A piece of text, the passage that it lies in, and the rows that it is evidence for."""

    piece: Piece
    passage: int | None
    parts: list[int]


def rounded_pushes(start: float, rows: Sequence[Part]) -> list[float]:
    """Return the pushes to two decimals, rounded so that they still add up to the total as shown.

    >>> rounded_pushes(0, [Part("a", 0.334), Part("b", 0.333), Part("c", 0.333)])
    [0.33, 0.34, 0.33]
    """
    totals = accumulate((part.push for part in rows), initial=start)
    shown = (round(float(total), 2) for total in totals)
    return [round(after - before, 2) for before, after in pairwise(shown)]


def sentence(explanation: Explanation, threshold: float) -> str:
    flagged, passages = explanation.score >= threshold, explanation.passages
    verdict = "This text is flagged" if flagged else "This text is not flagged"
    if not passages:
        return f"{verdict}, and no one passage stands out."
    without = float(expit(explanation.log_odds - passages[0].fall))
    if not flagged:
        return f"{verdict}; what raises its score most is quoted first."
    if without < threshold:
        which = "first passage" if len(passages) > 1 else "passage"
        return f"{verdict}; without the {which} below, it would not be."
    return f"{verdict}, and would be even without its strongest passage, quoted first."


def marked(
    explanation: Explanation, rows: Sequence[Part]
) -> Iterator[tuple[int | None, list[_Evidence]]]:
    """Return the whole text: each passage by its number, and what lies between them."""
    for number, pieces in groupby(_pieces(explanation, rows), lambda piece: piece.passage):
        yield number, list(pieces)


def _pieces(explanation: Explanation, rows: Sequence[Part]) -> Iterator[_Evidence]:
    """Cut wherever a passage or a row's words start or end. The words may overlap."""
    text, spans = explanation.document.text, [passage.span for passage in explanation.passages]
    changes: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    changes |= {edge: [] for edge in chain((0, len(text)), *spans)}
    for number, part in enumerate(rows):
        for phrase in part.words:
            # A pair of words may have punctuation or a one-letter word between them.
            pattern = r"\W+(?:\w\W+)*".join(map(re.escape, phrase.split()))
            for match in re.finditer(rf"(?<!\w){pattern}(?:(?!\w)|(?=n't))", text, re.IGNORECASE):
                changes[match.start()].append((number, 1))
                changes[match.end()].append((number, -1))
    depth, shown = [0] * len(rows), ShownText(explanation.document)
    for start, end in pairwise(sorted(changes)):
        for number, step in changes[start]:
            depth[number] += step
        inside = next((at for at, (first, last) in enumerate(spans) if first <= start < last), None)
        parts = [at for at, open_ in enumerate(depth) if open_]
        for piece in shown.pieces(start, end):
            if piece.style == QUOTATION:
                yield _Evidence(piece, None if piece.start == start else inside, [])
            else:
                yield _Evidence(piece, inside, parts)


def explanation_html(
    model: str,
    detector: Detector,
    explained: Sequence[Explanation],
    others: Sequence[tuple[Document, float]],
    notices: Sequence[str],
) -> str:
    """Return the page that explains the highest scores.

    ``others`` are the documents that are only listed: lower scores, then the unscored.
    """
    documents = [explanation.document for explanation in explained]
    documents += [document for document, _ in others]
    return render(
        "explanation.html",
        model=model,
        on_sample=detector.on_sample,
        threshold=detector.rule.threshold,
        explained=explained,
        scored=[pair for pair in others if not math.isnan(pair[1])],
        unscored=[document for document, score in others if math.isnan(score)],
        with_quotation=sum(bool(document.quotations) for document in documents),
        what_mattered=what_mattered,
        notices=notices,
        title_of=title_of,
        rounded_pushes=rounded_pushes,
        without_markup=without_markup,
        sentence=sentence,
        marked=marked,
        probability=expit,
        nonce=secrets.token_hex(8),
    )
