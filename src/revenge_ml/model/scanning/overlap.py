"""Which constructs measure much the same thing."""

import itertools
from typing import NamedTuple

import numpy as np

from revenge_ml.model.scanning.scanner import MIDDLE, Scanner

MUCH_OVERLAP = 0.5


class ConstructOverlap(NamedTuple):
    """``shares`` are those of each one's statements that also score 0.5 or more on the other."""

    first: str
    second: str
    shares: tuple[float, float]
    cues: list[str]
    nested: bool


def construct_overlaps(scanner: Scanner) -> list[ConstructOverlap]:
    """Every pair, the largest overlap first. A pair is ``nested`` if it is meant to overlap."""
    constructs, meanings = scanner.constructs, scanner.meanings
    wholes = [{one.name, one.part_of, one.includes} - {None} for one in constructs]
    found = []
    for a, b in itertools.combinations(range(len(constructs)), 2):
        there, back = (
            float(np.mean(meanings[scoring](meanings[said].statements) >= MIDDLE))
            for said, scoring in ((a, b), (b, a))
        )
        first, second = constructs[a], constructs[b]
        cues = sorted({*first.cues, *first.weak_cues} & {*second.cues, *second.weak_cues})
        nested = bool(wholes[a] & wholes[b])
        found.append(ConstructOverlap(first.name, second.name, (there, back), cues, nested))
    return sorted(found, key=lambda one: -max(one.shares))
