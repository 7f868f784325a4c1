"""The sentences on how texts were drawn for coding, who coded them, and how far they agreed."""

from collections.abc import Iterator

from revenge_ml.labels import CodingRecord
from revenge_ml.labels.agreement import Agreement
from revenge_ml.report.methods.outline import Part, Section
from revenge_ml.report.methods.wording import counted, listed, number, opening, subject, were

CODING_FACTS = (
    "how texts were chosen for labelling, how many coders labelled them, whether they saw any "
    "score, how far they agreed, and how disagreements were settled"
)
_WAYS = {
    "ranked": "taken from the top of a ranking that learned from the verdicts as they came",
    "random": "drawn at random",
    "sample": "drawn in a stratified random sample that favoured high scores",
    "search": "picked by a coder, as through a search",
}
_FEW_SHARED = 20
_LEAST_ALPHA = 0.667


def drawing_in_words(record: CodingRecord) -> str:
    """Return a sentence on what brought the texts to the coders."""
    if len(record.chosen) == 1:
        (way,) = record.chosen
        return f"The texts for coding were {_WAYS[way]}."
    *first, last = (
        f"{number(texts)} {were(texts)} {_WAYS[way]}" for way, texts in record.chosen.items()
    )
    return f"Of the texts for coding, {', '.join(first)}, and {last}."


def describe_coding(part: Part, record: CodingRecord, *drawing: str) -> None:
    """Add the coders' work, after the sentences on the ``drawing``."""
    part.say(Section.CODING, *drawing, *_task(record), *_agreement(record), *_outcomes(record))
    for limitation in _limitations(record):
        part.say(Section.LIMITATIONS, limitation)
    part.ask("3a", "Say who the coders were, how they were trained, and what they knew of the aim.")
    if not record.question.definition:
        part.ask("3d", "Give the definition of revenge that the coders worked from.")
    if record.settled:
        part.ask("3a", "Say how each deciding verdict was reached: by discussion, or alone.")


def describe_model_labels(part: Part, judge: str = "") -> None:
    """Add that a language model gave the labels. ``judge`` names it, if that is known."""
    named = f" ({judge})" if judge else ""
    part.say(
        Section.CODING,
        f"The texts were model-labelled{named}: the labels were given by a language model, and "
        "not by people.",
    )
    part.say(
        Section.LIMITATIONS,
        "As the labels came from a language model, the results reflect that model's reading, and "
        "share its mistakes.",
    )
    part.ask("3a", "Describe the model that gave the labels, and say whether people checked any.")


def _task(record: CodingRecord) -> Iterator[str]:
    if record.blind == record.texts:
        blindness = "all of them without seeing a score"
    elif record.blind:
        blindness = f"{number(record.blind)} of them without seeing a score"
    else:
        blindness = "and could see the software's scores and highlights while doing so"
    coders = opening(counted(record.coders, "coder"))
    yield f"{coders} labelled {counted(record.texts, 'text')}, {blindness}."
    yield (
        f"The question was whether a text shows {subject(record.question.name)}, and the "
        "answer could be yes, no or unsure."
    )
    if definition := record.question.definition:
        yield f'The coders\' definition was: "{definition.rstrip(".")}."'


def _agreement(record: CodingRecord) -> Iterator[str]:
    if not (agreement := record.agreement):
        yield "No text was coded twice."
        return
    several = "both coders" if record.coders == 2 else "two or more coders"
    shared = f"Of the texts, {number(agreement.texts)} {were(agreement.texts)}"
    if agreement.texts == record.texts:
        shared = "Every text was"
    yield (
        f"{shared} read by {several}, and the software showed no coder another's answer beforehand."
    )
    yield (
        f"They gave the same answer on {number(agreement.alike) if agreement.alike else 'none'} "
        f"({agreement.alike / agreement.texts:.0%})."
    )
    yield _coefficients(agreement)
    if record.revised:
        yield (
            f"A coder changed an earlier answer on {counted(record.revised, 'text')}, and these "
            "figures use the later answers."
        )


def _coefficients(agreement: Agreement) -> str:
    if agreement.alpha is None:
        return "As all those answers were the same, agreement beyond chance is undefined."
    said = f"Krippendorff's alpha was {agreement.alpha:.2f} [@krippendorff]"
    if agreement.kappa is not None:
        said += f" and Cohen's kappa was {agreement.kappa:.2f} [@cohen]"
    return f'With "unsure" as a third category, and before any settling, {said}.'


def _outcomes(record: CodingRecord) -> Iterator[str]:
    if record.conflicts:
        yield f"A yes stood against a no on {counted(record.conflicts, 'text')}."
        yield _settling(record)
    if record.agreement and record.agreement.texts - record.agreement.alike > record.conflicts:
        yield "Where one coder was unsure, another's yes or no stood."
    counts = (
        f"{record.outcomes[outcome]:,} {outcome}"
        for outcome in ("yes", "no", "unsure", "disputed")
        if outcome in record.outcomes
    )
    yield f"The final labels were {listed(counts)}."


def _settling(record: CodingRecord) -> str:
    if not record.settled:
        return "No such conflict was settled."
    if record.by_third_coder == record.settled:
        who = "a coder who had not labelled that text"
    elif record.by_third_coder:
        who = f"one of the coders or, for {number(record.by_third_coder)}, by a further coder"
    else:
        who = "one of the same coders"
    which = "Each" if record.settled == record.conflicts else f"Of these, {number(record.settled)}"
    return f"{which} then got a deciding verdict, entered by {who}."


def _limitations(record: CodingRecord) -> Iterator[str]:
    if not (agreement := record.agreement):
        yield "No text was coded twice, so the reliability of the labels is unknown."
    elif agreement.texts < _FEW_SHARED:
        yield f"The coders' agreement rests on only {counted(agreement.texts, 'text')}."
    if agreement and agreement.alpha is not None and agreement.alpha < _LEAST_ALPHA:
        yield (
            f"The coders' agreement (alpha = {agreement.alpha:.2f}) was below the {_LEAST_ALPHA} "
            "that [@krippendorff:] sets for even tentative conclusions."
        )
    if record.blind < record.texts:
        yield (
            f"Coders could see the scores of {counted(record.texts - record.blind, 'text')}, "
            "which may have drawn their labels toward the software's reading."
        )
