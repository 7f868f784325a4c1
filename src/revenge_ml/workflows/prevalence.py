"""How common a theme is: from an input and its labels to a logged run."""

import logging
import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from revenge_ml import estimation, report, tracking
from revenge_ml.corpus import InputTexts
from revenge_ml.errors import UserError
from revenge_ml.estimation import Coding, Plan, Population, Scores
from revenge_ml.formats import is_held
from revenge_ml.labels import holds_verdicts
from revenge_ml.model import Scorer
from revenge_ml.settings import Flags, ScanOptions, worker_count
from revenge_ml.workflows.scorers.loading import load_scorer

log = logging.getLogger(__name__)

PREVALENCE = "prevalence"
"""The kind of its runs."""
_FEW_LABELS = 30
_MINOR_LANGUAGE = 0.05


class PrevalenceOptions(NamedTuple):
    """The flags of ``prevalence``. With a ``score_column`` the scorer only names the theme."""

    labels: Path | None = None
    by: tuple[str, ...] = ()
    over: str | None = None
    score_column: str | None = None
    threshold: float | None = None
    workers: int | None = None
    scanning: ScanOptions = ScanOptions()


def check_labels(labels: Path | None, random_sample: bool) -> None:
    """Refuse a table of labels unless the user vouches that its texts were drawn at random."""
    if labels and not (is_held(labels) or labels.is_file()):
        raise UserError(f"--labels is {labels}, which is not a file. Check the path.")
    is_table = bool(labels and not holds_verdicts(labels))
    if random_sample and not is_table:
        raise UserError(
            "--random-sample vouches for a table of ids and labels. Name it with --labels; it may "
            "be the input itself. Verdicts record how their texts were chosen, and need no flag."
        )
    if is_table and not random_sample:
        raise UserError(
            f"Nothing says how the texts in {labels} were chosen, and only a random sample gives a "
            "true share. If they were drawn at random, add --random-sample. If not, draw one with: "
            "revenge-ml review INPUT --sample 300"
        )


def estimate_prevalence(
    reading: InputTexts, scorer: Scorer, options: PrevalenceOptions, sample_command: str
) -> "report.PrevalenceStudy":
    """Return the shares, with all that is to be said of them."""
    population = estimation.read_population(reading, options.by, options.score_column)
    periods = estimation.periods_of(population.dates, options.over) if options.over else None
    coding = _coding(population, options)
    scores, threshold = _scores(population, scorer, options)
    if not coding.rounds:  # a sample gives a share even with no scores
        scores.require_any()
    for_bands = _scores_for_bands(coding, scorer, scores, options)
    cautions = [*coding.problems, *_cautions(coding, scorer, scores, for_bands, options)]
    cautions += _about_languages(coding, scores)
    findings = estimation.estimate_all(
        coding, for_bands.values, scores.values >= threshold, periods
    )
    if periods and coding.rounds and findings.shares.estimate.isna().mean() > 0.5:
        cautions.append(
            f"Most {periods.unit}s have too few labels for an estimate. The trend uses them all; "
            "for a clearer plot, give --over a longer period."
        )
    for caution in cautions:
        log.warning("%s", caution)
    return report.PrevalenceStudy(
        coding,
        coding.question or scorer.question,
        scores,
        {} if options.score_column else scorer.params(),
        for_bands.source,
        threshold,
        periods,
        findings,
        cautions,
        sample_command,
    )


def record_prevalence(study: "report.PrevalenceStudy", folder: Path) -> str:
    """Return the id of the run that holds the study, whose files are also written to ``folder``."""
    population, whole = study.coding.population, study.findings.shares.iloc[0]
    source = population.reading.path.name
    name = f"{'prevalence' if study.corrected else 'UNCORRECTED shares'} in {source}"
    params = {
        **study.scorer,
        "input": population.reading.path,
        "scores": study.scores.source,
        "threshold": study.threshold,
        "by": ",".join(study.findings.by),
        "over": study.periods.unit if study.periods else "",
    }
    figures = whole[["texts", "labelled", "estimate", "low", "high", "uncorrected"]].dropna()
    experiment = os.environ.get("MLFLOW_EXPERIMENT_NAME", "revenge-ml")
    with tracking.tracked_run(experiment, name, PREVALENCE) as run:
        files = report.write_prevalence(study, folder, run.id)
        with tracking.store_errors(f"The results are safe in {folder}."):
            run.log(params={key: value for key, value in params.items() if value != ""})
            run.log(metrics=figures.to_dict())
            run.log_files(files)
    return run.id


def plan_prevalence(reading: InputTexts, scorer: Scorer, options: PrevalenceOptions) -> Plan:
    """Return how wide the intervals will be for samples of several sizes."""
    population = estimation.read_population(reading, options.by, options.score_column)
    coding = _coding(population, options)
    scores, threshold = _scores(population, scorer, options)
    scores.require_any()
    values = _scores_for_bands(coding, scorer, scores, options).values
    guesses = (
        values if _are_chances(values) else np.where(np.isnan(values), np.nan, values >= threshold)
    )
    return estimation.plan_labels(coding, values, np.nan_to_num(guesses, nan=np.nanmean(guesses)))


def _coding(population: Population, options: PrevalenceOptions) -> Coding:
    if not options.labels:
        return Coding(population)
    if holds_verdicts(options.labels):
        return estimation.coding_of_verdicts(population, options.labels)
    return estimation.coding_of_table(population, options.labels)


def _are_chances(scores: np.ndarray) -> bool:
    return not ((scores < 0) | (scores > 1)).any()


def _scores(
    population: Population, scorer: Scorer, options: PrevalenceOptions
) -> tuple[Scores, float]:
    """Return the scores, and the threshold from which they are flags."""
    column = options.score_column
    scores = estimation.scores_of(population, scorer, column, worker_count(options.workers))
    if options.threshold is not None:
        return scores, options.threshold
    if not _are_chances(scores.values):
        raise UserError(
            f"The scores in '{column}' do not lie between 0 and 1. Say from which score a text "
            "counts as flagged, with --threshold."
        )
    return scores, scorer.threshold(Flags())


def _scores_for_bands(
    coding: Coding, scorer: Scorer, scores: Scores, options: PrevalenceOptions
) -> Scores:
    """Return the same scores, or those of ``scan`` if the scorer has learned from the sample.

    Such a scorer is right on the sample and wrong elsewhere, so the sample could not correct it.
    """
    population = coding.population
    if options.score_column or not estimation.has_learned_from(scorer, population, coding.drawn):
        return scores
    scan = load_scorer("scan:score", options.scanning)
    return estimation.scores_of(population, scan, None, worker_count(options.workers))


def _cautions(
    coding: Coding, scorer: Scorer, scores: Scores, for_bands: Scores, options: PrevalenceOptions
) -> Iterator[str]:
    asked, drawn = coding.question, len(coding.drawn)
    if not options.score_column and scorer.training and scorer.training.on_sample:
        yield "The model was trained on the bundled SAMPLE, so the uncorrected shares mean nothing."
    if for_bands is not scores:
        yield (
            "The model may have learned from texts of the sample, so it cannot be corrected by "
            "them. The estimates use scan's scores, and only the uncorrected shares the model's."
        )
    if asked and scorer.question and asked.name != scorer.question.name:
        yield (
            f"The verdicts are on {asked.subject}, and so are the estimates. But the uncorrected "
            f"shares are for {scorer.question.subject}. Give the --model that review had."
        )
    if (
        options.score_column
        and drawn
        and scores.source not in {draw.scorer for draw in coding.draws}
    ):
        yield "The estimates hold only if what made that column of scores never saw these labels."
    if coding.outcomes and not drawn:
        yield (
            f"None of the {len(coding.outcomes):,} labelled texts is part of a random sample of "
            "this input, so they cannot speak for the others."
        )
    if drawn and not coding.answers and estimation.looks_picked(coding, scores.values):
        yield (
            "The labelled texts score too high or too low for a random sample. If a ranking or a "
            "search chose them, these estimates are wrong. Draw one with: review --sample"
        )
    if drawn and coding.population.has_few_authors:
        authors = coding.population.author_count
        yield (
            f"Only {authors} authors wrote these texts, which says little about other writers. "
            "A row with a single author describes that author alone."
        )


def _about_languages(coding: Coding, scores: Scores) -> Iterator[str]:
    """Yield a caution if two or more languages each make up a fair part of some group."""
    population, named = coding.population, scores.languages != ""
    languages = pd.Series(scores.languages[named])
    shares = languages.groupby(population.text_groups[named]).value_counts(normalize=True)
    common = sorted({language for _, language in shares.index[shares >= _MINOR_LANGUAGE]})
    if len(common) < 2:
        return
    drawn = scores.languages[coding.drawn]
    counts = {language: int((drawn == language).sum()) for language in common}
    listed = ", ".join(f"{language} {count:,}" for language, count in counts.items())
    remedy = "Check that the coders read them all alike."
    if min(counts.values()) < _FEW_LABELS:
        remedy = "Label more of each before you compare groups."
    yield (
        "The texts are in several languages, and the reader is surer in some than in others, so "
        f"only labels make their shares comparable. Sampled labels by language: {listed}. {remedy}"
    )
