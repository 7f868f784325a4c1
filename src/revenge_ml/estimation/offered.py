"""Which texts a ranked review offered, and which of its draws are a random sample of them."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from revenge_ml.corpus import CHECKS_OF_READERS, Check, InputTexts, read
from revenge_ml.estimation.sampling import drawing_order
from revenge_ml.estimation.shares import FEWEST_LABELS
from revenge_ml.fingerprints import fingerprint
from revenge_ml.labels import Verdicts, text_fingerprint


class Offer(NamedTuple):
    """The keys of the texts that pass a reader's ``check``, when they are read in this way."""

    reading: InputTexts
    check: Check
    keys: list[str]


def offer_behind(reading: InputTexts, verdicts: Verdicts) -> Offer:
    """Return what the coders were offered, whichever reader ranked it and however it was cleaned.

    If the input has changed since, it is the offer that has the most judged texts.
    """
    firsts = map(verdicts.first, verdicts.texts)
    recorded = {verdict.among for verdict in firsts if verdict.chosen != "sample"}
    tried = []
    for cleaned in _cleanings(reading) if recorded else [reading]:
        for check in CHECKS_OF_READERS:
            offer = Offer(cleaned, check, _keys_passing(cleaned, check))
            if fingerprint(offer.keys) in recorded:
                return offer
            if cleaned is reading:
                tried.append(offer)
    return max(tried, key=lambda offer: len(verdicts.texts.keys() & offer.keys))


def draws_from(keys: Sequence[str], verdicts: Verdicts, quoting: Sequence[str] = ()) -> list[str]:
    """Return the texts that were drawn one at a time, and are a random sample of these.

    ``quoting`` are the further texts that ``--quotes keep`` offers, which leave a draw as fair.
    Draws from any other offer still hold if they are just those that this one would have given,
    and enough of them to give an estimate.
    """
    offered, among = set(keys), {fingerprint(sorted(keys)), fingerprint(sorted([*keys, *quoting]))}
    judged = filter(offered.__contains__, verdicts.texts)
    drawn = [key for key in judged if verdicts.first(key).chosen == "random"]
    from_these = [key for key in drawn if verdicts.first(key).among in among]
    if from_these == drawn or len(drawn) < FEWEST_LABELS:
        return from_these
    in_order = (keys[row] for row in drawing_order(keys))
    due = set(takewhile(verdicts.texts.__contains__, in_order))
    return drawn if due.issuperset(drawn) else from_these


def _cleanings(reading: InputTexts) -> Iterator[InputTexts]:
    """Yield the reading, that with the other --quotes, and that of releases without the choice."""
    options = reading.options
    other = "keep" if options.quotes == "drop" else "drop"
    choices = [(options.quotes, options.repair), (other, options.repair), ("keep", False)]
    yield reading
    for quotes, repair in list(dict.fromkeys(choices))[1:]:
        yield read(reading.path, options.model_copy(update={"quotes": quotes, "repair": repair}))


def _keys_passing(reading: InputTexts, check: Check) -> list[str]:
    keys = set()
    for draft, _ in reading.with_cells(()):
        if check(draft.finish(reading.options.min_words)).status == "ok":
            keys.add(text_fingerprint(draft.raw_text))
    return sorted(keys)
