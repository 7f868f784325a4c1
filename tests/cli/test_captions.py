"""Plots name the user's groups."""

import pandas as pd
import pytest
from matplotlib.text import Text

from revenge_ml.evaluation import Measured, Predictions
from revenge_ml.report import plots
from revenge_ml.report.captions import run_caption
from revenge_ml.settings import Settings

ROWS = pd.DataFrame({"label": [1, 0, 0], "score": [0.9, 0.1, 0.4]})
FIGURES = {"positives": 1, "documents": 3, "tp": 1, "fn": 0, "fp": 0, "tn": 2, "recall": 1.0}
MEASURED = Measured(
    FIGURES | {"auc": 1.0, "length_auc": 0.5},
    Predictions(ROWS, ROWS.index, "a holdout set"),
    ROWS.score,
    pd.DataFrame(),
)
TABLE = {"name": "custom", "path": "posts.csv"}


def caption(dataset, **settings):
    return run_caption(Settings(dataset=dataset, **settings), MEASURED)


@pytest.mark.parametrize(
    ("dataset", "names"),
    [
        ({"name": "shooters"}, ("revenge stories", "other stories")),
        ({"positives": "a/wave 1.2.csv.gz", "controls": "a/blogs"}, ("wave 1.2", "blogs")),
        ({"positives": "angry/posts.csv", "controls": "calm/posts.csv"}, ("angry", "calm")),
        (TABLE, ("positives", "controls")),
        (TABLE | {"positive_label": ["Feud", "Spite"]}, ("Feud, Spite", "all others")),
        (TABLE | {"label_column": "threat"}, ("threat: yes", "threat: no")),
        (TABLE | {"label_column": "Q4", "positive_label": 2}, ("Q4: 2", "all others")),
        (TABLE | {"positive_label": "Feud", "shuffle_labels": True}, ("positives", "controls")),
    ],
)
def test_the_groups_have_the_names_that_the_user_gave_them(dataset, names):
    assert caption(dataset)[:2] == names


def test_a_caption_leads_with_the_sample_and_has_words_for_settings():
    text = caption({"name": "shooters"}, keyword={"name": "drop"}, features={"top_k": 50}).text
    assert text.splitlines() == [
        "SAMPLE data: these figures mean nothing",
        "revenge stories (n = 1) against other stories (n = 2)",
        'Logistic regression on theme scores, without the word "revenge"',
        "Tested by a holdout set",
    ]


@pytest.mark.parametrize("draw", [plots.roc, plots.confusion])
def test_a_long_name_that_looks_like_tex_is_drawn_within_the_plot(draw, tmp_path):
    axes = draw(MEASURED, caption(TABLE | {"positive_label": r"$\frac$ " + "a long label " * 9}))
    plots.save(axes, tmp_path / "plot.png")
    page = axes.figure.bbox
    named = [text for text in axes.figure.findobj(Text) if "frac" in text.get_text()]
    assert len(named) >= 2
    for text in named:
        box = text.get_window_extent()
        assert page.contains(box.x0, box.y0) and page.contains(box.x1, box.y1)
