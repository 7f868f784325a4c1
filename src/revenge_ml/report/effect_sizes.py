"""The plot of ``revenge-ml stats``."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from revenge_ml.evaluation import LENGTH
from revenge_ml.report.captions import Caption
from revenge_ml.report.plots import BLUE, GREY, ORANGE, new_plot, quoted

_MOST_SCORES = 60


def effect_size_plot(table: pd.DataFrame, caption: Caption) -> Axes:
    """Return a plot of each score's d with its interval, over a band as wide as that of length."""
    subtitle = caption.text
    if (scores := len(table) - 1) > _MOST_SCORES:
        subtitle += f"\nThe strongest {_MOST_SCORES} of {scores:,} scores"
        table = pd.concat([table.head(_MOST_SCORES), table.tail(1)])
    axes = new_plot("How the groups differ", subtitle, (7.5, 2.5 + 0.24 * len(table)))
    for place, row in enumerate(table.itertuples()):
        colour = ORANGE if row.score == LENGTH else BLUE
        if np.isfinite(row.cohen_d):
            axes.errorbar(row.cohen_d, place, xerr=row.d_high - row.cohen_d, fmt="o", color=colour)
        else:
            across = axes.get_yaxis_transform()
            note = f"d = {row.cohen_d:+}: constant within each group"
            axes.text(0.5, place, note, transform=across, color=colour, ha="center", va="center")
    axes.axvline(0, color=GREY, linewidth=0.8)
    if np.isfinite(length := table.cohen_d.iloc[-1]):
        axes.axvspan(-length, length, color=ORANGE, alpha=0.1, linewidth=0)
    places = range(len(table))
    axes.set_yticks(places, table.score.replace(LENGTH, f"length ({LENGTH})"), parse_math=False)
    axes.set_ylim(len(table) - 0.4, -0.6)
    axes.set_xlabel(
        "Cohen's d with its 95% interval.\n"
        f"Above 0: higher in {quoted(caption.positives)}.\n"
        "Shaded: differences smaller than that in length."
    )
    evidence = axes.secondary_yaxis("right")
    evidence.set_yticks(places, [f"{value:,.1f}" for value in table.log10_bf10])
    evidence.set_ylabel("log10 of the Bayes factor")
    return axes
