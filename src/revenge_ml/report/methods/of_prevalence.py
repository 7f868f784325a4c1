"""The part that ``prevalence`` gives to a methods text."""

from collections.abc import Iterator

from revenge_ml.estimation import UNDATED, looks_picked
from revenge_ml.report.methods.coding import CODING_FACTS, describe_coding, describe_model_labels
from revenge_ml.report.methods.facts import Environment, Preparation
from revenge_ml.report.methods.outline import Part, Section, Table
from revenge_ml.report.methods.preparation import (
    describe_preparation,
    describe_software,
    reasons_in_words,
)
from revenge_ml.report.methods.scoring import describe_scoring, scoring_of
from revenge_ml.report.methods.wording import counted, listed, number, opening, were
from revenge_ml.report.prevalence.sentences import note_on_doubtful, note_on_picked, notes_on_texts
from revenge_ml.report.prevalence.study import PrevalenceStudy, percent, shown_tables

_HEADERS = {"": "group", "reading": "direction"}


def part_of_prevalence(study: PrevalenceStudy, run_id: str) -> Part:
    """Return the estimate, or the uncorrected count if no random sample was labelled."""
    part = Part(title="Prevalence", run_id=run_id)
    part.say(Section.CORPUS, *_corpus(study))
    if study.scorer:
        # A stored model may have had a minimum length of its own.
        options = Preparation.of(study.coding.population.reading.options)
        describe_preparation(part, options.model_copy(update={"min_words": None}))
    part.say(Section.PREPARATION, *notes_on_texts(study, reasons_in_words))
    _describe_scores(part, study)
    _describe_labels(part, study)
    part.say(Section.ESTIMATION, *_estimating(study))
    describe_software(part, Environment.here())
    _describe_results(part, study)
    for limitation in _limitations(study):
        part.say(Section.LIMITATIONS, limitation)
    for caution in study.cautions:
        part.ask("8b", f"Resolve or report this warning: {caution}")
    if study.corrected and study.periods:
        part.ask("7c", "Say why a straight line suits the trend.")
    return part


def _corpus(study: PrevalenceStudy) -> Iterator[str]:
    population = study.coding.population
    if population.reading.options.merge_authors:
        yield f"The corpus held {len(population.ids):,} documents, each all the texts of an author."
    else:
        yield f"The corpus held {len(population.ids):,} texts."
    if study.findings.by:
        groups = counted(len(population.groups), "group")
        yield f"They fell into {groups} by {listed(study.findings.by)}."
    if study.periods and len(dated := study.periods.of_rows[study.periods.of_rows != UNDATED]):
        first, last = (study.periods.name(int(period)) for period in (dated.min(), dated.max()))
        yield f"Their dates ran from {first} to {last}."


def _describe_scores(part: Part, study: PrevalenceStudy) -> None:
    if "construct" in study.scorer:
        describe_scoring(part, scoring_of({key: str(value) for key, value in study.scorer.items()}))
        return
    source = "by a trained detector" if study.scorer else f"beforehand, in {study.scores.source}"
    part.say(Section.SCORING, f"The texts were scored {source}.")
    part.ask(
        "5a",
        "Describe what gave the scores for the estimate. If this software did, give methods that "
        "run or table too.",
    )


def _describe_labels(part: Part, study: PrevalenceStudy) -> None:
    coding = study.coding
    if coding.record:
        describe_coding(part, coding.record, *_sampling(study), *note_on_picked(study))
    elif coding.outcomes:
        part.say(
            Section.CODING,
            f"The labels of {counted(len(coding.outcomes), 'text')} came from a table, which we "
            f"treated as a simple random sample{' of each group' * bool(study.findings.by)}.",
        )
        if coding.language_model:
            describe_model_labels(part, coding.language_model)
        else:
            part.lack(Section.CODING, "3a, 3d", CODING_FACTS)


def _sampling(study: PrevalenceStudy) -> Iterator[str]:
    coding = study.coding
    for draw, round_ in zip(coding.draws, coding.rounds, strict=False):
        size, read = len(draw.texts), len(round_.texts)
        yield (
            f"We {'drew' if draw.round == 1 else 'then drew'} a random sample of {size:,} "
            f"{'distinct' if draw.round == 1 else 'more'} texts, stratified by "
            f"{listed(['score', *draw.by])}, with known chances from {percent(min(draw.chances))} "
            f"to {percent(max(draw.chances))}"
            + (f"; the first {read:,} were labelled, in random order." if read < size else ".")
        )
    if singles := coding.singles:
        texts = f"{counted(singles, 'text')} {were(singles)}"
        yield f"During a ranked reading, {texts} drawn at random."


def _estimating(study: PrevalenceStudy) -> Iterator[str]:
    splits = [*study.findings.by, *([study.periods.unit] if study.periods else [])]
    split = f", overall and by {listed(splits)}" if splits else ""
    flagged = f"texts that scored {study.threshold:.3g} or more"
    if not study.corrected:
        yield f"We counted the {flagged}{split}."
        return
    yield f"We estimated the share of texts that show {study.subject}{split}."
    yield (
        "As in design-based supervised learning [@dsl], the estimates rest on the labels and their "
        "chances of being drawn, and the scores only make them more precise: texts were sorted "
        "into five bands by score, and the weighted labels of each band stood for its other texts."
    )
    if study.bands_from != study.scores.source:
        yield (
            "As the detector may have learned from the sample, the software's own score for "
            "revenge made the bands."
        )
    if len(study.coding.rounds) > 1:
        yield "Successive draws were weighted following [@rounds:]."
    yield (
        "The 95% intervals were simulated from a beta distribution for each band, and also allow "
        "for the chance selection of texts and authors."
    )
    if study.periods:
        yield f"The trend is the least-squares slope of the share on the {study.periods.unit}."
    yield f"For comparison, the uncorrected share is that of the {flagged}."


def _describe_results(part: Part, study: PrevalenceStudy) -> None:
    whole = study.findings.shares.iloc[0]
    if study.corrected:
        said = (
            f"An estimated {percent(whole.estimate)} of the texts show {study.subject} (95% "
            f"interval {percent(whole.low)} to {percent(whole.high)}). The uncorrected share was "
            f"{percent(whole.uncorrected)}."
        )
    else:
        said = f"The uncorrected share of high scores was {percent(whole.uncorrected)}."
    part.say(Section.RESULTS, said, *note_on_doubtful(study))
    for shown in shown_tables(study, with_periods=False):
        header = tuple(opening(_HEADERS.get(name, name)) for name in shown.header)
        caption = f"{shown.title}. Run {part.run_id[:8]}."
        rows = tuple(map(tuple, shown.rows))
        part.show(Section.RESULTS, Table(caption=caption, header=header, rows=rows))


def _limitations(study: PrevalenceStudy) -> Iterator[str]:
    coding, population = study.coding, study.coding.population
    if not study.corrected:
        yield (
            "No random sample was labelled, so the shares are not corrected for the scorer's "
            "errors, which can differ between groups. They are no estimates of prevalence."
        )
        return
    yield "The intervals of the shares treat the labels as correct."
    if (gaps := len(study.findings.differences)) > 1:
        yield f"Those of the {number(gaps)} differences were not adjusted for their number."
    if not coding.record and looks_picked(coding, study.scores.values):
        yield (
            "The labelled texts scored too high or too low for a simple random sample, so the "
            "estimates may be biased."
        )
    if unreached := len(coding.never_offered):
        yield (
            f"{opening(counted(unreached, 'text'))} had no chance of being drawn, so the intervals "
            "allow for any share among such texts."
        )
    if population.has_few_authors:
        authors = counted(population.author_count, "author")
        yield f"The texts had only {authors}, and say little of other writers."
