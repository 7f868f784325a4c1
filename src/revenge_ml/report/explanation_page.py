"""The page that ``revenge-ml explain`` writes."""

import math
import re
import secrets
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from scipy.special import expit

from revenge_ml.corpus import Document
from revenge_ml.model import Detector, Explanation
from revenge_ml.report.pages import render


class Stretch(NamedTuple):
    """A stretch of text, and the positions of the parts that it is evidence for."""

    text: str
    parts: list[int]


def stretches(explanation: Explanation) -> Iterator[Stretch]:
    """The whole text, cut wherever a highlight starts or ends. Highlights may overlap."""
    text = explanation.document.text
    changes: defaultdict[int, list[tuple[int, int]]] = defaultdict(list, {0: [], len(text): []})
    for number, part in enumerate(explanation.parts):
        for phrase in part.words:
            # A pair of words may have punctuation or a one-letter word between them.
            pattern = r"\W+(?:\w\W+)*".join(map(re.escape, phrase.split()))
            for match in re.finditer(rf"(?<!\w){pattern}(?:(?!\w)|(?=n't))", text, re.IGNORECASE):
                changes[match.start()].append((number, 1))
                changes[match.end()].append((number, -1))
    depth = [0] * len(explanation.parts)
    for start, end in pairwise(sorted(changes)):
        for number, step in changes[start]:
            depth[number] += step
        yield Stretch(text[start:end], [number for number, open_ in enumerate(depth) if open_])


def explanation_html(
    model: str,
    detector: Detector,
    explained: Sequence[Explanation],
    others: Sequence[tuple[Document, float]],
) -> str:
    """``others`` are the documents that are only listed: lower scores, then the unscored."""
    return render(
        "explanation.html",
        model=model,
        on_sample=detector.on_sample,
        threshold=detector.rule.threshold,
        explained=explained,
        scored=[pair for pair in others if not math.isnan(pair[1])],
        unscored=[document for document, score in others if math.isnan(score)],
        widest=max(
            (abs(part.push) for one in explained for part in one.parts if part.words), default=0
        )
        or 1,
        stretches=stretches,
        probability=expit,
        nonce=secrets.token_hex(8),
    )
