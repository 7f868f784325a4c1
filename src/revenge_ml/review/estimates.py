"""How many positives there are, from the texts that were drawn at random.

With K positives in all, a draw from u unread texts after f finds is positive with chance
(K - f) / u. The mean of those chances is linear in K. So an exact binomial interval for it turns
into one for K, however the ranked texts between the draws were chosen.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.stats import beta

FEWEST_DRAWS, FEWEST_HITS = 20, 5


class Estimate(NamedTuple):
    """``low`` and ``high`` bound the positives among the unread texts, at 95%.

    ``likeliest`` is None while too few of the draws were positive to name a figure.
    """

    texts: int
    read: int
    found: int
    draws: int
    hits: int
    low: int
    high: int
    likeliest: int | None


def estimate(positive: Sequence[bool], random: Sequence[bool], texts: int) -> Estimate:
    """The two sequences describe the texts that have been read, in that order."""
    finds, drawn = np.array(positive, bool), np.array(random, bool)
    found, unread = int(finds.sum()), texts - len(finds)
    draws, hits = int(drawn.sum()), int(finds[drawn].sum())
    counts = texts, len(finds), found, draws, hits
    if draws < FEWEST_DRAWS or not unread:
        return Estimate(*counts, 0, unread, None if unread else 0)
    left, before = (texts - np.arange(len(finds)))[drawn], (finds.cumsum() - finds)[drawn]

    def remaining(chance: float) -> float:
        return float(
            np.clip((chance + np.mean(before / left)) / np.mean(1 / left) - found, 0, unread)
        )

    low = beta.ppf(0.025, hits, draws - hits + 1) if hits else 0
    high = beta.ppf(0.975, hits + 1, draws - hits) if hits < draws else 1
    # The finds since the draws may have used up the interval, which would then promise that none is
    # left. So it never ends below what as many draws without a hit would allow.
    most = max(remaining(high), unread * beta.ppf(0.975, 1, draws))
    likeliest = round(remaining(hits / draws)) if hits >= FEWEST_HITS else None
    return Estimate(*counts, math.floor(remaining(low)), math.ceil(most), likeliest)


def in_words(one: Estimate) -> list[str]:
    unread = one.texts - one.read
    if not unread:
        return [
            f"Every text has been read. {one.found:,} are positive: {one.found / one.texts:.1%}."
        ]
    if one.draws < FEWEST_DRAWS:
        return [
            f"The data cannot tell yet how many positives remain. That takes at least "
            f"{FEWEST_DRAWS} texts drawn at random, and {one.draws} have been read."
        ]
    least, most = ((one.found + bound) / one.texts for bound in (one.low, one.high))
    basis = f"Of {one.draws:,} texts drawn at random, {one.hits:,} were positive."
    if one.likeliest is None:
        return [
            f"{basis} That is too few to tell how many remain.",
            f"Among the {unread:,} unread texts there may be {one.low:,} to {one.high:,} positives "
            f"(95% interval), for a prevalence of {least:.1%} to {most:.1%}.",
        ]
    return [
        f"{basis} About {one.likeliest:,} positives remain among the {unread:,} unread texts "
        f"(95% interval {one.low:,} to {one.high:,}).",
        f"The prevalence is about {(one.found + one.likeliest) / one.texts:.1%} "
        f"({least:.1%} to {most:.1%}).",
    ]
