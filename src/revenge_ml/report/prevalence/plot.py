"""The shares by group, or over time, with the uncorrected ones beside them."""

import logging
import math
import textwrap
import warnings
from io import BytesIO
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, YearLocator
from matplotlib.figure import Figure

from revenge_ml.estimation import EVERYTHING, MISSING, UNDATED, Periods
from revenge_ml.report.captions import shortened, speaks_for_itself
from revenge_ml.report.plots import BLUE, GREY
from revenge_ml.report.prevalence.study import PrevalenceStudy, points

log = logging.getLogger(__name__)

_MOST_PANELS = 12
# Words stay words in the SVG, so that an editor can change them. A "$" in a name is not TeX.
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "prevalence",
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
}
_ESTIMATE: dict[str, Any] = {
    "color": BLUE,
    "marker": "o",
    "linestyle": "",
    "label": "Estimate and 95% interval",
}
_UNCORRECTED: dict[str, Any] = {
    "color": GREY,
    "markerfacecolor": "white",
    "marker": "D",
    "markersize": 4,
}


def prevalence_figure(study: PrevalenceStudy) -> Figure:
    """Return the plot of the shares: over time if the study has periods, and else by group."""
    with rc_context(_STYLE):  # type: ignore[arg-type]
        figure = _over_time(study, study.periods) if study.periods else _by_group(study)
        _add_legend(figure, study)
    return figure


def plot_files(study: PrevalenceStudy) -> dict[str, bytes]:
    """Return the plot as a PNG of 300 dots an inch and as an SVG, by suffix."""
    files = {}
    with rc_context(_STYLE), warnings.catch_warnings(record=True) as caught:  # type: ignore[arg-type]
        warnings.simplefilter("always")
        figure = prevalence_figure(study)
        for suffix, metadata in (("png", None), ("svg", {"Date": None})):
            figure.savefig(file := BytesIO(), format=suffix, dpi=300, metadata=metadata)
            files[suffix] = file.getvalue()
    if any("missing from font" in str(warning.message) for warning in caught):
        log.warning("The PNG's font lacks some letters of the groups' names. Use the SVG.")
    return files


def _percent(share: float, position: float) -> str:
    return f"{100 * share:.4g}%"


def _measure(study: PrevalenceStudy) -> str:
    return f"Texts {'that show' if study.corrected else 'flagged for'} {study.subject}"


def _name(study: PrevalenceStudy, row: "pd.Series[str]") -> str:
    """Return a row's group. A value such as 2 or "yes" comes with its column's name."""
    named = row.copy()
    for column in study.findings.by:
        if row[column] != EVERYTHING:
            is_clear = row[column] != MISSING and speaks_for_itself(row[column])
            named[column] = shortened(row[column] if is_clear else f"{column}: {row[column]}", 72)
    return study.findings.name_of(named)


def _by_group(study: PrevalenceStudy) -> Figure:
    table = study.wholes
    names = [textwrap.fill(_name(study, row), 36) for _, row in table.iterrows()]
    labels = [
        f"{name}\n{texts:,} texts" + f", {labelled:,} labelled" * study.corrected
        for name, texts, labelled in zip(names, table.texts, table.labelled, strict=True)
    ]
    lines = max(label.count("\n") + 1 for label in labels)
    figure = Figure((6.5, 1.3 + (0.12 + 0.16 * lines) * len(table)), layout="constrained")
    axes, places = figure.subplots(), np.arange(len(table))
    if study.corrected:
        axes.errorbar(
            table.estimate, places, xerr=_errors(table), capsize=3, clip_on=False, **_ESTIMATE
        )
        for place in places[table.estimate.isna()]:
            across = axes.get_yaxis_transform()
            axes.text(1, place, "too few labels", transform=across, ha="right", color=GREY)
    beside = places + 0.22 * study.corrected
    axes.plot(
        table.uncorrected, beside, linestyle="", clip_on=False, **_UNCORRECTED, label="Uncorrected"
    )
    axes.set_yticks(places, labels)
    axes.set(xlabel=_measure(study), xlim=(0, _top(table)), ylim=(len(table) - 0.4, -0.6))
    axes.xaxis.set_major_formatter(_percent)
    axes.grid(axis="x", color="#e6e6e6")
    return figure


def _over_time(study: PrevalenceStudy, periods: Periods) -> Figure:
    findings = study.findings
    starts = {periods.name(at): periods.start(at) for at in set(periods.of_rows) - {UNDATED}}
    dated = findings.shares[findings.shares.period.isin(starts)]
    trends = (
        findings.trends[1:] if 2 < len(findings.trends) <= _MOST_PANELS + 1 else findings.trends[:1]
    )
    if len(findings.trends) > _MOST_PANELS + 1:
        log.warning("With over %d groups, the plot shows only all texts together.", _MOST_PANELS)
    across = 1 if len(trends) == 1 else 2 if len(trends) <= 4 else 3
    down = math.ceil(len(trends) / across)
    figure = Figure((6.5 + (across > 1), 1.2 + 2.2 * down), layout="constrained")
    panels = figure.subplots(down, across, sharex=True, sharey=True, squeeze=False).ravel()
    tops = []
    for axes, (_, trend) in zip(panels, trends.iterrows(), strict=False):
        table = dated[(dated[findings.by] == trend[findings.by]).all(axis=1)]
        _draw_periods(
            axes, table, np.array([starts[name] for name in table.period]), study.corrected
        )
        title = textwrap.fill(_name(study, trend), 100 // across)
        if not math.isnan(trend.change):
            change, low, high = map(points, (trend.change, trend.low, trend.high))
            title += f"\n{change} points a {periods.unit} ({low} to {high})"
        axes.set_title(title, fontsize=8 if across > 2 else 9)
        tops.append(_top(table))
    for axes in panels[len(trends) :]:
        axes.remove()
    locator = AutoDateLocator(minticks=2, maxticks=12 // across + 1)
    few_years = periods.unit == "year" and len(starts) < 5
    panels[0].xaxis.set_major_locator(YearLocator() if few_years else locator)
    panels[0].xaxis.set_major_formatter(ConciseDateFormatter(panels[0].xaxis.get_major_locator()))
    panels[0].yaxis.set_major_formatter(_percent)
    panels[0].set_ylim(0, max(tops))
    figure.supylabel(textwrap.fill(_measure(study), 30 * down), fontsize=9)
    return figure


def _draw_periods(axes: Axes, table: pd.DataFrame, days: np.ndarray, corrected: bool) -> None:
    if corrected:
        axes.errorbar(
            days, table.estimate, yerr=_errors(table), markersize=4, clip_on=False, **_ESTIMATE
        )
    style: dict[str, Any] = _UNCORRECTED | ({"markersize": 0} if len(table) > 60 else {})
    axes.plot(days, table.uncorrected, linestyle="--", linewidth=1, **style, label="Uncorrected")
    axes.grid(axis="y", color="#e6e6e6")
    axes.tick_params(labelbottom=True)


def _errors(table: pd.DataFrame) -> list["pd.Series[float]"]:
    return [table.estimate - table.low, table.high - table.estimate]


def _top(table: pd.DataFrame) -> float:
    highest = np.nanmax([*table.high, *table.uncorrected, 0.01])
    return float(min(1.02, 1.08 * highest))


def _add_legend(figure: Figure, study: PrevalenceStudy) -> None:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    labels[0] += f" (score from {study.threshold:.2g})"
    figure.legend(handles[::-1], labels[::-1], loc="outside lower center", ncols=2, frameon=False)
    if not study.corrected:
        figure.suptitle("UNCORRECTED: flags of a scorer, not checked against labels", weight="bold")
