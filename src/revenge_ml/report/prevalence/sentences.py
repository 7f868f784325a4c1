"""What was done with each kind of text and verdict, for the notes under a table and for a paper."""

import math
from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np

from revenge_ml.corpus import describe_statuses
from revenge_ml.estimation import UNDATED
from revenge_ml.report.methods.wording import counted, number, opening
from revenge_ml.report.prevalence.study import PrevalenceStudy, percent

UNCORRECTED = (
    "These shares are UNCORRECTED: they count what a scorer flags, which can be far from what a "
    "person would find, and by another amount in each group. Do not report them as prevalence."
)


def prevalence_notes(study: PrevalenceStudy) -> list[str]:
    """Return what was done with each kind of text and verdict that needs a decision."""
    return [
        *notes_on_texts(study, describe_statuses),
        *note_on_picked(study),
        *note_on_doubtful(study),
    ]


def _count(value: int, one: str, several: str) -> str:
    return opening(f"{number(value)} {one if value == 1 else several}")


def notes_on_texts(
    study: PrevalenceStudy, in_words: Callable[[Counter[str]], str]
) -> Iterator[str]:
    """Yield a note for each kind of row that needs one. ``in_words`` describes statuses."""
    population = study.coding.population
    if population.filtered:
        yield f"Filters on gender or age left out {counted(population.filtered, 'row')}."
    if blank := int(population.blank.sum()):
        yield (
            f"{_count(blank, 'row was', 'rows were')} empty, deleted or unreadable, and counted "
            "as not showing the theme."
        )
    if unscored := study.scores.unscored:
        fate = "were kept in the population" + ", as a band of their own" * study.corrected
        yield (
            f"Texts with no score ({in_words(unscored)}) {fate}. The uncorrected share "
            "counts them as not flagged."
        )
    if copies := len(population.ids) - len(population.keys):
        yield (
            f"{_count(copies, 'row repeated', 'rows repeated')} an earlier text. Each copy "
            "counted toward the shares" + ", but not as new evidence" * study.corrected + "."
        )
    texts_by = np.bincount(population.authors)
    if study.corrected and (several := int((texts_by > 1).sum())):
        yield (
            f"{_count(several, 'author', 'authors')} wrote several texts, and the most by one was "
            f"{texts_by.max():,}. The intervals allow for that."
        )
    if study.periods and (undated := int((study.periods.of_rows == UNDATED).sum())):
        yield f"{_count(undated, 'row had', 'rows had')} no readable date, and so no period."


def note_on_picked(study: PrevalenceStudy) -> Iterator[str]:
    """Yield a note if an estimate has labels from outside its sample."""
    coding = study.coding
    readable = sum(not coding.population.blank[text] for text in coding.outcomes)
    if study.corrected and (picked := readable - len(coding.drawn)):
        yield (
            f"{_count(picked, 'labelled text was', 'labelled texts were')} not part of the random "
            "sample, and stood for no other text."
        )


def note_on_doubtful(study: PrevalenceStudy) -> Iterator[str]:
    """Yield a note if an estimate has unsure or disputed labels."""
    counts = study.coding.counts
    if study.corrected and not math.isnan(study.findings.with_doubtful):
        yield (
            f"Unsure ({counts['unsure']:,}) and disputed ({counts['disputed']:,}) texts counted "
            f"as no. Counted as yes, they would make the share of all texts "
            f"{percent(study.findings.with_doubtful)}."
        )
