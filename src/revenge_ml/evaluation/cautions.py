"""Reasons to distrust a run's figures. Each code is stable and explained in docs/runs.md."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from revenge_ml.corpus import Document, count_statuses
from revenge_ml.evaluation.intervals import wilson
from revenge_ml.features import Length, needs_of
from revenge_ml.formats import some
from revenge_ml.labels import Question
from revenge_ml.lexicons import entry_rows
from revenge_ml.redaction import GROUPS
from revenge_ml.scanning import judge_of
from revenge_ml.settings import ReadOptions
from revenge_ml.training import Study, dealt_class, smaller_class
from revenge_ml.vectors import glove_is_at_hand

FEW_POSITIVES = 30
LENGTH_MARGIN = 0.05
MOST_MISSING = 0.25
MOST_GAP, MOST_FLIPS, FEWEST_FLIPPED = 0.05, 0.2, 3


@dataclass(frozen=True)
class Caution:
    """A warning about a result's method. docs/runs.md explains each ``code``."""

    code: str
    message: str

    def __str__(self) -> str:
        return f"[{self.code}] {self.message}"


SAMPLE = Caution(
    "sample-data",
    "This is the bundled, model-written SAMPLE data. Its figures mean nothing. "
    "Give your own texts with data_dir=FOLDER.",
)


def about_data(study: Study) -> Iterator[Caution]:
    settings, labels, groups, skipped = study.settings, study.labels, study.groups, study.skipped
    if settings.uses_sample:
        yield SAMPLE
    yield from _stand_ins(study)
    if settings.dataset.shuffle_labels:
        yield Caution("shuffled-labels", "The labels are shuffled, so expect chance figures.")
    yield from about_labels(study.picked, study.unmatched)
    if table := settings.dataset.labels or settings.dataset.path:
        yield from about_labeller(table, settings.dataset)
    if study.blocks is not None and (dealt := dealt_class(labels, study.blocks)) is not None:
        yield Caution(
            "class-not-held-out",
            f"The {('controls', 'positives')[dealt]} have under three groups, all their own, so "
            "they are dealt over the folds. Only the other class is tested on unseen groups.",
        )
    yield from about_documents(skipped, labels, groups)
    if settings.cv.name == "kfold" and (most := smaller_class(labels, groups)) < settings.cv.folds:
        yield Caution(
            "fewer-folds",
            f"The smaller class has {most} distinct documents, so the run uses {most} folds, "
            f"not {settings.cv.folds}.",
        )
    if needs_of(settings.features).vectors:
        vectors = study.encoding(np.arange(len(labels))).resources.needed_vectors
        found = entry_rows(study.lexicons, vectors)
        thin = [
            lexicon.name
            for lexicon, entries in zip(study.lexicons, found, strict=True)
            if np.mean([not rows for rows in entries.values()]) > MOST_MISSING
        ]
        if thin:
            yield Caution(
                "thin-lists",
                f"The vectors lack over {MOST_MISSING:.0%} of the words of {', '.join(thin)}. "
                "Those scores rest on the remaining words; a list with none scores 0.",
            )


def _stand_ins(study: Study) -> Iterator[Caution]:
    used = []
    if study.tagger and study.tagger.is_stand_in:
        used.append("a tokeniser with a stop list stands in for spaCy's tagger")
    if study.settings.uses_sample and study.trains_vectors and not glove_is_at_hand():
        used.append("vectors trained on the sample stand in for GloVe")
    if used:
        yield Caution(
            "stand-ins",
            f"In this run {', and '.join(used)}. Its theme scores are not those of the method. "
            "Get the publishers' files with: revenge-ml fetch",
        )


def about_documents(
    skipped: Sequence[Document], labels: np.ndarray, groups: np.ndarray
) -> Iterator[Caution]:
    if skipped:
        yield Caution(
            "skipped-documents",
            f"Left out: {count_statuses(skipped)}. skipped.csv lists each with its reason.",
        )
    if copies := len(groups) - len(np.unique(groups)):
        yield Caution(
            "duplicates",
            f"Documents that repeat another's text or author: {copies:,}. Each stays with its twin "
            "in folds and intervals; duplicates.csv lists them.",
        )
    if (positives := int(labels.sum())) < FEW_POSITIVES:
        yield Caution(
            "few-positives",
            f"With {positives} positives, one document moves recall by {100 / positives:.0f} "
            "points. Read the intervals, not the figures.",
        )


def about_labels(picked: int, unmatched: Sequence[str]) -> Iterator[Caution]:
    if picked:
        yield Caution(
            "chosen-labels",
            f"{picked:,} of the labelled texts were chosen with the help of their scores, or by a "
            "search. They hold more positives and harder controls than your other texts, so these "
            "figures and the threshold do not carry over. Test on texts labelled at random.",
        )
    if unmatched:
        yield Caution(
            "unmatched-labels",
            f"{len(unmatched):,} labels belong to no text, or to one that has changed: "
            f"{some([id[:40] for id in unmatched])}. They are not used.",
        )


def about_labeller(table: Path, options: ReadOptions) -> Iterator[Caution]:
    if judge := judge_of(table, options):
        yield Caution(
            "model-labelled",
            f"The labels are from a table that a language model scored ({judge}). Unless people "
            "have replaced them, these figures measure agreement with that model, and share its "
            "mistakes. Test on texts that people labelled.",
        )


def about_judge(params: Mapping[str, object]) -> Iterator[Caution]:
    if params.get("judge.exam.passed") is False:
        yield Caution("failed-exam", "The served judge failed its exam, and was used anyway.")


def about_question(asked: Question | None, scored: Question | None) -> Iterator[Caution]:
    if asked and scored and asked.name != scored.name:
        yield Caution(
            "other-question",
            f"The verdicts were given on {asked.subject}, and this scores {scored.subject}. The "
            "figures say only how well the one stands in for the other.",
        )


UNKNOWN_OVERLAP = Caution(
    "unknown-overlap",
    "This model does not record its training texts, and its run's data could not be read again. "
    "If it was trained on any of these texts, the figures are too high.",
)


def about_new_texts(metrics: Mapping[str, float], calibrated: bool) -> Iterator[Caution]:
    if seen := metrics["seen_in_training"]:
        yield Caution(
            "seen-in-training",
            f"The model was trained on {seen:,} of these texts. They are left out of the figures.",
        )
    mean, share = metrics["mean_score"], metrics["positives"] / metrics["documents"]
    low, high = wilson(share, metrics["documents"])
    if calibrated and not low / 1.25 <= mean <= high * 1.25:
        yield Caution(
            "miscalibrated",
            f"The mean score is {mean:.1%}, but {share:.1%} of these texts are positive. Here a "
            "score is not a probability; see reliability.png.",
        )


def followed_axes(metrics: Mapping[str, float], gender_gap: float = MOST_GAP) -> dict[str, str]:
    """The axes of the swap check that a model follows, and in words how much.

    Flips alone would not do: few texts lie near a high threshold, however far their scores move.
    """
    found = {}
    for axis in GROUPS:
        gap, flips, texts = (
            metrics.get(f"swap_{axis}_{key}", 0) for key in ("gap", "flips", "texts")
        )
        most = gender_gap if axis == "gender" else MOST_GAP
        if gap > most or (flips > MOST_FLIPS and round(flips * texts) >= FEWEST_FLIPPED):
            apart = f", and groups score {gap:.2f} apart" if gap else ""
            found[axis] = f"{axis}: {flips:.0%} of flags flip{apart}"
    return found


def about_figures(features: Sequence[str], metrics: Mapping[str, float]) -> Iterator[Caution]:
    length, model = metrics["length_auc"], metrics["auc"]
    informative = metrics["length_auc_low"] > 0.5
    is_length = list(features) == Length().names
    if not is_length and informative and length > model - LENGTH_MARGIN:
        yield Caution(
            "length-confound",
            f"Length alone reaches AUC {length:.2f}, against the model's {model:.2f}. The model "
            "may be measuring length. Try dataset.match_length=true or dataset.cut_words=N.",
        )
    if axes := followed_axes(metrics):
        yield Caution(
            "follows-identity",
            "Scores change when only names or words for who someone is do "
            f"({'; '.join(axes.values())}). See identity_check.csv, and add controls that mention "
            "those groups.",
        )
