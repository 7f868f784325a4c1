"""The figures of a run or an evaluation, in sentences and a table."""

from collections.abc import Iterator, Mapping

from revenge_ml.redaction import GROUPS
from revenge_ml.report.methods.outline import Part, Section, Table
from revenge_ml.report.methods.recorded import Recorded
from revenge_ml.report.methods.wording import listed

_FIGURES = {
    "precision": "Precision",
    "recall": "Recall",
    "f1": "F1",
    "f1_macro": "Macro-averaged F1",
    "auc": "AUC",
    "average_precision": "Average precision",
    "auc_without_judge": "AUC without the second reading",
    "length_auc": "AUC of length alone",
}


def _interval(metrics: Mapping[str, float], key: str) -> str:
    return f"{metrics[key + '_low']:.2f} to {metrics[key + '_high']:.2f}"


def with_interval(metrics: Mapping[str, float], key: str) -> str:
    return f"{metrics[key]:.2f} ({_interval(metrics, key)})"


def describe_results(part: Part, run: Recorded) -> None:
    """Add the main figures in words, and all of them in a table."""
    metrics = run.metrics
    part.say(Section.RESULTS, *_main_figures(run), *_swaps(metrics))
    rows = tuple(
        (title, f"{metrics[key]:.2f}", _interval(metrics, key))
        for key, title in _FIGURES.items()
        if key in metrics
    )
    share = (metrics["tp"] + metrics["fn"]) / sum(metrics[key] for key in ("tp", "fp", "fn", "tn"))
    caption = (
        f"Performance {'in validation' if run.folds else 'in the test'}. Precision, F1 and "
        f"average precision hold for this share of positives, {share:.1%}. Run {run.id[:8]}; data "
        f"fingerprint {run.tags['dataset_fingerprint']}."
    )
    header = ("Measure", "Value", "95% interval")
    part.show(Section.RESULTS, Table(caption=caption, header=header, rows=rows))


def _main_figures(run: Recorded) -> Iterator[str]:
    metrics = run.metrics
    tp, fp, fn, tn = (int(metrics[key]) for key in ("tp", "fp", "fn", "tn"))
    yield (
        f"The area under the ROC curve (AUC) was {metrics['auc']:.2f} (95% interval "
        f"{_interval(metrics, 'auc')}), against {with_interval(metrics, 'length_auc')} for length "
        "alone."
    )
    yield (
        f"{'Summed over the repeats, the' if run.repeats > 1 else 'The'} threshold flagged {tp:,} "
        f"of {tp + fn:,} positives and {fp:,} of {fp + tn:,} controls."
    )
    if "permutation_p" in metrics:
        yield f"The permutation test of the AUC gave p = {metrics['permutation_p']:.3f}."


def _swaps(metrics: Mapping[str, float]) -> Iterator[str]:
    if axes := [axis for axis in GROUPS if f"swap_{axis}_max_shift" in metrics]:
        texts, shift, flips = (
            max(metrics[f"swap_{axis}_{name}"] for axis in axes)
            for name in ("texts", "max_shift", "flips")
        )
        flags = f"the flag of at most {flips:.0%} of them" if flips else "no flag"
        yield (
            f"Swapping words for {listed(axes)}, in up to {texts:.0f} texts each, moved no score "
            f"by more than {shift:.2f}, and changed {flags}."
        )
