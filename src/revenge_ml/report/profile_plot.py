"""The plot of ``revenge-ml profile``."""

import textwrap

import pandas as pd
from matplotlib.axes import Axes

from revenge_ml.evaluation import WORDS
from revenge_ml.report.captions import shortened
from revenge_ml.report.plots import BLUE, GREY, ORANGE, new_plot

_COLOURS = (BLUE, ORANGE, "#2a9d6f", "#b5489a", "#222222", "#56b4e9")
_MARKERS = "osD^vP"
MOST_SUBJECTS = len(_COLOURS)


def percentile_plot(percentile: pd.DataFrame, subtitle: str) -> Axes:
    """Return a plot of the percentiles of the first ``MOST_SUBJECTS`` subjects.

    Like scores stand together.
    """
    names = sorted(percentile.index, key=lambda name: (name == WORDS, name.rpartition("_")[2]))
    table = percentile.loc[names].iloc[:, :MOST_SUBJECTS]
    rows, subjects = table.shape
    if percentile.shape[1] > subjects:
        subtitle += f"\nThe first {subjects} of {percentile.shape[1]:,} profiles"
    axes = new_plot("Profiles", subtitle, (7.5, 2.6 + min(0.28 * rows, 60)))
    for place in range(0, rows, 2):
        axes.axhspan(place - 0.5, place + 0.5, color="#f2f2f2", linewidth=0)
    axes.axvline(50, color=GREY, linestyle=":")
    marks = []
    for index, (_, values) in enumerate(table.items()):
        # Tied subjects would hide each other on one line.
        places = [place + 0.6 * (index - (subjects - 1) / 2) / subjects for place in range(rows)]
        marks += axes.plot(values, places, _MARKERS[index], color=_COLOURS[index], markersize=5.5)
    axes.set_yticks(range(rows), table.rename({WORDS: "length (words)"}).index, parse_math=False)
    axes.set(xlim=(-3, 103), ylim=(rows - 0.5, -0.5), xlabel="Percentile in the reference corpus")
    labels = [textwrap.fill(shortened(name, 64), 32) for name in table.columns]
    across = 3 if max(map(len, labels)) <= 20 else 2
    legend = axes.figure.legend(
        marks, labels, loc="outside lower center", ncols=across, frameon=False
    )
    for label in legend.get_texts():
        label.set_parse_math(False)
    return axes
