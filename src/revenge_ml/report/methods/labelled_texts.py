"""The sentences on the texts of a run or an evaluation, from the input down to those used."""

from collections import Counter
from collections.abc import Iterator

from revenge_ml.report.methods.coding import (
    CODING_FACTS,
    describe_coding,
    describe_model_labels,
    drawing_in_words,
)
from revenge_ml.report.methods.facts import Environment, Preparation
from revenge_ml.report.methods.outline import Part, Section
from revenge_ml.report.methods.preparation import (
    describe_preparation,
    describe_software,
    exclusions_in_words,
    lengths_in_words,
    quotations_in_words,
)
from revenge_ml.report.methods.recorded import Recorded
from revenge_ml.report.methods.wording import counted


def describe_labelled_texts(part: Part, run: Recorded, size_is_said: bool) -> None:
    """Add the corpus, its preparation, its labels and the software."""
    _describe_corpus(part, run, size_is_said)
    _describe_preparation(part, run)
    _describe_labels(part, run)
    version = run.tags.get("revenge_ml.version")
    earlier = Environment(version=version) if version else None
    describe_software(part, run.facts.environment if run.facts else earlier)


def input_size(run: Recorded) -> int | None:
    """Return how many documents were read. Older runs did not count the controls not drawn."""
    if not run.facts and any(_drawing_of_controls(run)):
        return None
    return run.documents + run.skipped.total() + (run.facts.not_drawn if run.facts else 0)


def used_in_words(run: Recorded) -> str:
    controls = run.documents - run.positives
    return f"{run.documents:,} {run.unit}s, {run.positives:,} positives and {controls:,} controls"


def _describe_corpus(part: Part, run: Recorded, size_is_said: bool) -> None:
    size, used = input_size(run), used_in_words(run)
    if size == run.documents:
        sentences = [f"The input held {used}, and all were analysed."]
    elif size and not size_is_said:
        sentences = [f"The input held {size:,} {run.unit}s. The analysis rests on {used}."]
    else:
        sentences = [f"The analysis rests on {used}."]
    if run.facts:
        sentences.append(lengths_in_words(run.facts.words))
        if run.facts.rows > run.documents:
            sentences.append(
                "Each author's texts were joined into one document, and the analysed documents "
                f"held {run.facts.rows:,} texts."
            )
    elif run.params.get("dataset.merge_authors") == "True" and "dataset.labels" not in run.params:
        sentences.append("Where the data named authors, each one's texts made one document.")
    if run.folds or not run.tests_a_detector:
        sentences.append("Positives were labelled as showing the theme, and controls as not.")
    part.say(Section.CORPUS, *sentences)
    if not size:
        part.lack(Section.CORPUS, "3b", "the number of controls from which these were drawn")


def _describe_preparation(part: Part, run: Recorded) -> None:
    given = {key.removeprefix("dataset."): value for key, value in run.params.items()}
    preparation = run.facts.preparation if run.facts else Preparation.model_validate(given)
    describe_preparation(part, preparation, "Controls" if run.folds else "The texts")
    quotations = quotations_in_words(run.facts.with_quotation, run.unit) if run.facts else ""
    sentences = [*_exclusions(run), quotations, *_drawing_of_controls(run)]
    if run.facts and run.facts.not_drawn:
        sentences.append(f"That left {counted(run.facts.not_drawn, 'usable control')} unused.")
    if cut := run.params.get("dataset.cut_words"):
        sentences.append(
            f"Each {run.unit} was cut to its first {cut} words, and had to reach that."
        )
    part.say(Section.PREPARATION, *sentences)
    if preparation.min_words is None:
        what = "the minimum length, and whether an author's texts were joined"
        part.lack(Section.PREPARATION, "4a, 4c", what)


def _exclusions(run: Recorded) -> Iterator[str]:
    statuses, labels = Counter[str](), Counter[str]()
    for (status, label), count in run.skipped.items():
        statuses[status] += count
        labels[label] += count
    yield exclusions_in_words(statuses, run.unit)
    if labels["1"] or labels["0"]:
        sides = {"positive": labels["1"], "control": labels["0"]}
        lost = [counted(count, side) for side, count in sides.items() if count]
        yield f"That removed {' and '.join(lost)}."


def _drawing_of_controls(run: Recorded) -> Iterator[str]:
    get = run.params.get
    if get("dataset.match_length") == "True":
        yield "Controls were matched to the positives in length."
    elif get("dataset") == "balanced":
        yield "Controls were drawn at random, up to the number of positives."
    elif most := get("dataset.max_controls"):
        yield f"Up to {int(most):,} controls were drawn at random."


def _describe_labels(part: Part, run: Recorded) -> None:
    if run.facts and run.facts.coding:
        describe_coding(part, run.facts.coding, drawing_in_words(run.facts.coding))
    elif "model-labelled" in run.cautions:
        describe_model_labels(part)
    elif run.has_two_sources:
        part.say(
            Section.CODING,
            "The labels followed from the source: one corpus gave the positives, and another the "
            "controls.",
        )
        part.say(
            Section.LIMITATIONS,
            "Positives and controls came from different corpora, so the detector may have "
            "learned whatever else sets those apart, such as genre, forum or period.",
        )
        part.ask("3a, 3d", "Describe each of the two corpora, and what admitted a text to it.")
    else:
        if "chosen-labels" in run.cautions:
            part.say(Section.CODING, "Not all texts were chosen for labelling with equal chances.")
        part.lack(Section.CODING, "3a, 3d", f"what the labels mean, {CODING_FACTS}")
    if run.params.get("dataset.shuffle_labels") == "True":
        part.say(Section.CODING, "The labels were then shuffled at random.")
