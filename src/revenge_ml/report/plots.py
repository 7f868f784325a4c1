"""The plots of a run. Each has its numbers in a CSV beside it."""

import logging
import textwrap
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from sklearn.metrics import precision_recall_curve, roc_curve

from revenge_ml.evaluation import Measured, Results
from revenge_ml.output import whole_file
from revenge_ml.report.captions import Caption

log = logging.getLogger(__name__)

BLUE, ORANGE, GREY = "#1f5fa8", "#d9730d", "#8a8a8a"
_MOST_BARS = 30


def new_plot(title: str, subtitle: str = "", size: tuple[float, float] = (6, 5.4)) -> Axes:
    """Axes on a figure of their own: pyplot's global state and windows are never involved."""
    figure = Figure(figsize=size, dpi=150, layout="constrained")
    figure.suptitle(title, fontweight="bold", parse_math=False)
    axes = figure.add_subplot()
    lines = (textwrap.fill(line, int(11 * size[0])) for line in subtitle.splitlines())
    axes.set_title("\n".join(lines), fontsize=9, color="#555555")
    for text in (axes.title, axes.xaxis.label, axes.yaxis.label):
        text.set_parse_math(False)  # a "$" in a user's name is not TeX
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def save(axes: Axes, path: Path) -> Path:
    """Return ``path``, after writing the plot there as a PNG."""
    figure = axes.get_figure(root=True)
    assert figure
    with whole_file(path, "wb") as file, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure.savefig(file, format="png")
    if any("missing from font" in str(warning.message) for warning in caught):
        log.warning("The font of %s lacks some letters of your names.", path.name)
    return path


def quoted(group: str) -> str:
    """Return a group's name for use within a phrase."""
    return group if group in ("positives", "controls") else f"“{group}”"


def roc(results: Measured, caption: Caption) -> Axes:
    table, metrics = results.predictions.rows, results.metrics
    axes = new_plot("ROC curve", caption.text)
    for scores, label, colour in _model_and_length(results, "auc", "AUC"):
        axes.plot(*roc_curve(table.label, scores)[:2], color=colour, label=label)
    axes.plot([0, 1], [0, 1], ":", color=GREY, label="chance")
    alarms = metrics["fp"] / (metrics["fp"] + metrics["tn"])
    axes.plot(alarms, metrics["recall"], "o", color=BLUE, label="at the threshold")
    axes.set_xlabel(f"{caption.controls}: share flagged")
    axes.set_ylabel(f"{caption.positives}: share flagged")
    axes.legend(loc="lower right")
    return axes


def precision_recall(results: Measured, caption: Caption) -> Axes:
    table, metrics = results.predictions.rows, results.metrics
    axes = new_plot("Precision and recall", caption.text)
    for scores, label, colour in _model_and_length(results, "average_precision", "AP"):
        precision, recall, _ = precision_recall_curve(table.label, scores)
        precision[-1] = precision[-2]  # scikit-learn ends on a precision of 1 that nothing reached
        axes.step(recall, precision, where="post", color=colour, label=label)
    share = table.label.mean()
    axes.axhline(share, linestyle=":", color=GREY, label=f"chance ({share:.3f})")
    axes.plot(metrics["recall"], metrics["precision"], "o", color=BLUE, label="at the threshold")
    axes.set(xlim=(-0.02, 1.02), ylim=(0, 1.02))
    axes.set_xlabel(f"Recall: share of {quoted(caption.positives)} flagged")
    axes.set_ylabel("Precision: share of flags that are right")
    axes.legend(loc="best")
    return axes


def _model_and_length(results: Measured, key: str, name: str) -> list[tuple[np.ndarray, str, str]]:
    metrics = results.metrics
    return [
        (results.predictions.rows.score.to_numpy(), f"model ({name} {metrics[key]:.2f})", BLUE),
        (results.length_scores, f"length alone ({name} {metrics[f'length_{key}']:.2f})", ORANGE),
    ]


def confusion(results: Measured, caption: Caption) -> Axes:
    counts = np.array(
        [[results.metrics[key] for key in row] for row in (("tp", "fn"), ("fp", "tn"))]
    )
    shares = counts / counts.sum(axis=1, keepdims=True)
    axes = new_plot("Confusion counts", caption.text, (6, 4.8))
    axes.imshow(shares, cmap="Blues", vmin=0, vmax=1, aspect="auto")
    for (row, column), share in np.ndenumerate(shares):
        text = f"{counts[row, column]:,.0f}\n{share:.1%} of row"
        axes.text(column, row, text, ha="center", va="center", color="w" if share > 0.55 else "k")
    axes.set_xticks([0, 1], ["flagged", "not flagged"])
    names = [textwrap.fill(name, 14) for name in (caption.positives, caption.controls)]
    axes.set_yticks([0, 1], names, parse_math=False)
    return axes


def feature_importance(results: Results, caption: Caption) -> Axes:
    table = results.importance.head(_MOST_BARS)[::-1]
    axes = new_plot("Feature importance", caption.text, (6.5, 2.1 + 0.22 * len(table)))
    axes.barh(table.feature, table.auc_lost, color=BLUE)
    axes.axvline(0, color=GREY, linewidth=0.8)
    axes.set_xlabel("Out-of-fold AUC lost when the feature is shuffled")
    axes.margins(y=0.01)
    return axes


def reliability(table: pd.DataFrame, caption: Caption) -> Axes:
    axes = new_plot("Reliability of the scores", caption.text)
    errors = np.array([table.share_positive - table.low, table.high - table.share_positive])
    axes.plot([0, 1], [0, 1], ":", color=GREY, label="perfectly calibrated")
    axes.errorbar(
        table.mean_score,
        table.share_positive,
        errors.clip(min=0),
        fmt="o",
        color=BLUE,
        capsize=3,
        label="bands of score, with 95% intervals",
    )
    axes.set(xlabel="Mean score", ylabel=f"Share that are {quoted(caption.positives)}")
    axes.legend(loc="best")
    return axes
