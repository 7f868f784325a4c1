"""The model card, in Markdown."""

import math
from collections.abc import Mapping, Sequence

import pandas as pd

from revenge_ml.evaluation import Caution, Results, false_alarms_per_hit
from revenge_ml.features import needs_of, own_settings
from revenge_ml.model import TrainedOn
from revenge_ml.redaction import GROUPS
from revenge_ml.report.methods.markdown import markdown_table
from revenge_ml.settings import Settings
from revenge_ml.training import Study

PREVALENCES = (100, 1_000, 10_000)
TITLES = {
    "precision": "precision",
    "recall": "recall",
    "f1": "F1",
    "f1_macro": "F1-macro",
    "auc": "AUC",
    "average_precision": "AP",
    "length_auc": "length AUC",
}
_TITLES_BY_VALUE = {"recall": "recall", "false_positive_rate": "controls flagged", "auc": "AUC"}


def with_interval(metrics: Mapping[str, float], name: str, digits: int = 2) -> str:
    """Return a figure and its 95% interval as text.

    >>> with_interval({"auc": 0.741, "auc_low": 0.7, "auc_high": 0.78}, "auc")
    '0.74 [0.70, 0.78]'
    """
    value, low, high = (f"{metrics[name + end]:.{digits}f}" for end in ("", "_low", "_high"))
    return f"{value} [{low}, {high}]"


def figures_by_value(column: str, table: pd.DataFrame) -> tuple[list[str], list[list[str]]]:
    """Return the header and the rows that show an evaluation for each value of a column."""
    rows = [
        [row["value"], f"{row['positives']:,}", f"{row['controls']:,}"]
        + ["" if math.isnan(row[key]) else with_interval(row, key) for key in _TITLES_BY_VALUE]
        for row in table.to_dict("records")
    ]
    return [column, "positives", "controls", *_TITLES_BY_VALUE.values()], rows


def model_card(
    name: str, study: Study, results: Results, cautions: Sequence[Caution], run_id: str
) -> str:
    """Return the model's card in Markdown: its data, its figures and its limits."""
    settings, metrics, detector = study.settings, results.metrics, results.detector
    positives = int(metrics["positives"])
    vectors = f", vectors `{settings.vectors.name}`" if detector.resources.vectors else ""
    lines = [
        f"## Model card: {name}",
        "A score describes a text. It does not predict what a person will do. "
        "A person must review every flag.",
        "### Data",
        f"Dataset `{settings.dataset.name}` (fingerprint `{study.fingerprint}`): {positives:,} "
        f"positives and {len(study.labels) - positives:,} controls. Features "
        f"`{settings.features.name}`, keyword `{settings.keyword.name}`, classifier "
        f"`{settings.model.name}`{vectors}. Run `{run_id}`.",
        "### Figures",
        f"From {results.predictions.protocol}, with 95% intervals. "
        "The intervals cover the choice of test texts, not the randomness of training. "
        "The model itself is refitted on all the data.",
        markdown_table(
            ["figure", "value"],
            [[title, with_interval(metrics, key)] for key, title in TITLES.items()],
        ),
        "### Threshold",
        f"A text is flagged at a score of {detector.rule.threshold:.4f} or more. Scores are "
        f"calibrated to the training prevalence, {positives / len(study.labels):.1%}; where "
        "positives are rarer, they overstate the probability.",
        "### False alarms for each true hit",
        _false_alarms(metrics),
        "### Swapping who is mentioned",
        _swaps(results.swaps) if settings.identity_check else "Not checked.",
        "### What sharing this model shares",
        _shares(settings),
        "### Limits",
        "\n".join(
            [
                f"- English texts of {detector.default_min_words} words or more. Others get no "
                "score by default.",
                *_lengths(detector.trained_on),
                "- The figures hold for texts like the training data. Whatever else sets its "
                "positives apart, such as forum, era or length, the model may have learned too.",
                *(f"- {caution}" for caution in cautions),
            ]
        ),
    ]
    return "\n\n".join(lines) + "\n"


def _lengths(trained_on: TrainedOn | None) -> list[str]:
    if not trained_on:
        return []
    _, low, usual, high, _ = trained_on.words
    return [
        f"- It learned from {trained_on.unit}, nearly all of {low:,} to {high:,} words (median "
        f"{usual:,}). It has not been validated on others."
    ]


def _shares(settings: Settings) -> str:
    said = [
        "It holds no text and no id. But whoever has it can test whether a text that they have "
        "was in the training data, and has the labels and scores of the validation."
    ]
    if own_settings(settings.features).has_terms:
        said.append(
            "With a dictionary they can list its words and word pairs, names included: those "
            "used in two or more texts that are neither one author's nor copies of each other."
        )
    if needs_of(settings.features).vectors:
        said.append("They can list the common words that two or more training texts use.")
        if settings.vectors.name == "trained":
            said.append(
                "It carries word vectors trained on the texts, which give away their words."
            )
    if settings.model.name == "knn":
        said.append("It holds the features of each training text.")
    return " ".join(said)


def _false_alarms(metrics: Mapping[str, float]) -> str:
    if not metrics["tp"]:
        return "The model found no positive out of fold, so expect every flag to be a false alarm."
    rows = []
    for rarity in PREVALENCES:
        expected, low, high = false_alarms_per_hit(metrics, 1 / rarity)
        rows.append([f"1 in {rarity:,}", f"{expected:,.1f}", f"{low:,.1f} to {high:,.1f}"])
    return markdown_table(["prevalence", "false alarms", "plausible range"], rows)


def _swaps(swaps: pd.DataFrame) -> str:
    rows = []
    for axis in GROUPS:
        groups = swaps[swaps["axis"] == axis]
        if groups.empty:
            rows.append([axis, "0: no text has such terms", "", "", "", ""])
            continue
        first, top = groups.iloc[0], groups.group[groups.mean_score.idxmax()]
        shifts = [f"{first.mean_shift:.3f}", f"{first.max_shift:.3f}", f"{first.flips:.0%}"]
        rows.append([axis, str(first.texts), *shifts, top if first.max_shift >= 5e-4 else "none"])
    header = ["terms", "texts", "mean shift", "largest shift", "flags that flip", "scores highest"]
    return (
        "Texts were rewritten for each group, and scored by a model that was not trained on them. "
        "`customs` and `names` are words that no mask hides. A shift is the gap between a text's "
        f"highest and lowest score.\n\n{markdown_table(header, rows)}"
    )
