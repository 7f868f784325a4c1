"""How far coders agree, before anything is settled. "Unsure" counts as a third answer."""

from collections import Counter
from collections.abc import Mapping, Sequence

from pydantic import BaseModel

_FEWEST_TEXTS = 20


class Agreement(BaseModel):
    """Of the ``texts`` that two or more coders read, before anything was settled.

    ``alpha`` is undefined if all gave one answer throughout. ``kappa`` needs exactly two coders.
    """

    texts: int
    alike: int
    alpha: float | None = None
    kappa: float | None = None


def krippendorff_alpha(texts: Sequence[Sequence[str]]) -> float:
    """For nominal answers. Each text has two or more, and they are not all the same.

    >>> round(krippendorff_alpha([["yes", "yes"], ["no", "no"], ["yes", "no"]]), 3)
    0.444
    """

    def unlike_pairs(answers: Sequence[str]) -> int:
        return len(answers) ** 2 - sum(count**2 for count in Counter(answers).values())

    pooled = [answer for answers in texts for answer in answers]
    observed = sum(unlike_pairs(answers) / (len(answers) - 1) for answers in texts)
    return 1 - observed * (len(pooled) - 1) / unlike_pairs(pooled)


def agreement_of(answers: Sequence[Mapping[str, str]]) -> Agreement | None:
    """Return the agreement, given each text's answers by coder, if any text has several."""
    if not (shared := [by_coder for by_coder in answers if len(by_coder) > 1]):
        return None
    texts = [list(by_coder.values()) for by_coder in shared]
    found = Agreement(texts=len(texts), alike=sum(len(set(given)) == 1 for given in texts))
    if len({answer for given in texts for answer in given}) > 1:
        found.alpha = krippendorff_alpha(texts)
        coders = sorted({coder for by_coder in shared for coder in by_coder})
        if len(coders) == 2:
            from sklearn.metrics import cohen_kappa_score  # takes a second

            columns = ([by_coder[coder] for by_coder in shared] for coder in coders)
            found.kappa = float(cohen_kappa_score(*columns))
    return found


def agreement_in_words(answers: Sequence[Mapping[str, str]]) -> list[str]:
    """Return the agreement in words, given each text's answers by coder."""
    if not (found := agreement_of(answers)):
        return ["No text has been read by two coders yet."]
    said = [f"{found.texts:,} texts were read by two or more coders, who agree on {found.alike:,}."]
    if found.alpha is None:
        return [*said, "All gave one answer throughout, so agreement beyond chance is undefined."]
    said.append(f"Krippendorff's alpha is {found.alpha:.2f}.")
    if found.kappa is not None:
        said.append(f"Cohen's kappa is {found.kappa:.2f}.")
    return said + ["With so few texts, this can change a lot."] * (found.texts < _FEWEST_TEXTS)
