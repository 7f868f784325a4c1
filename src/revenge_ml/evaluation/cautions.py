"""Reasons to distrust a run's figures. Each code is stable and explained in docs/cautions.md."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from revenge_ml.corpus import count_statuses, some
from revenge_ml.features import Length, feature_sets
from revenge_ml.lexicons import entry_rows
from revenge_ml.training import Study, smaller_class

FEW_POSITIVES = 30
LENGTH_MARGIN = 0.05
MOST_MISSING = 0.25


@dataclass(frozen=True)
class Caution:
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
    if settings.dataset.shuffle_labels:
        yield Caution("shuffled-labels", "The labels are shuffled, so expect chance figures.")
    if study.picked:
        yield Caution(
            "chosen-labels",
            f"{study.picked:,} of the labelled texts were chosen by a ranking or a search, not at "
            "random. They hold more positives and harder controls than your other texts, so these "
            "figures and the threshold do not carry over. Test on texts labelled at random.",
        )
    if study.unmatched:
        yield Caution(
            "unmatched-labels",
            f"{len(study.unmatched):,} labels belong to no text, or to one that has changed: "
            f"{some([id[:40] for id in study.unmatched])}. They are not used.",
        )
    if skipped:
        yield Caution(
            "skipped-documents",
            f"Left out: {count_statuses(skipped)}. skipped.csv lists each with its reason.",
        )
    if copies := len(groups) - len(np.unique(groups)):
        yield Caution(
            "duplicates",
            f"Documents that repeat another's text or author: {copies:,}. Each stays in one fold "
            "with its twin; duplicates.csv lists them.",
        )
    if (positives := int(labels.sum())) < FEW_POSITIVES:
        yield Caution(
            "few-positives",
            f"With {positives} positives, one document moves recall by {100 / positives:.0f} "
            "points. Read the intervals, not the figures.",
        )
    if settings.cv.name == "kfold" and (most := smaller_class(labels, groups)) < settings.cv.folds:
        yield Caution(
            "fewer-folds",
            f"The smaller class has {most} distinct documents, so the run uses {most} folds, "
            f"not {settings.cv.folds}.",
        )
    if feature_sets()[settings.features.name].uses_vectors:
        found = entry_rows(study.lexicons, study.encoding(np.arange(len(labels))).resources.vectors)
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
