"""Plots name the user's groups."""

import pandas as pd
import pytest
from matplotlib.text import Text

from revenge_ml.evaluation import Measured, Predictions
from revenge_ml.report import percentile_plot, plots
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
        (TABLE | {"positive_label": "Feud,Spite"}, ("Feud, Spite", "all others")),
        (TABLE | {"positive_label": "复仇"}, ("positives", "controls")),  # not in the font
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


def test_a_profile_tells_long_names_apart_and_says_how_many_it_leaves_out():
    names = [f"letters/{'to_the_editor_' * 9}{number}.txt" for number in range(8)]
    axes = percentile_plot(pd.DataFrame(50, ["lonely_adj_avg"], names), "Against blogs")
    assert len({text.get_text() for text in axes.figure.legends[0].get_texts()}) == 6
    assert axes.get_title() == "Against blogs\nThe first 6 of 8 profiles"


def test_prevalence_gives_a_bare_code_the_name_of_its_column(cli, store):
    groups = {"wave": [1, 2], "forum": ["cooking", ""]}
    pd.DataFrame({"text": ["I was late.", "It rained."], "s": 0.2} | groups).to_csv("a.csv")
    outcome = cli("prevalence", "a.csv", "--score-column", "s", "--by", "wave,forum", "-o", "out")
    assert outcome.code == 0, outcome.err
    drawn = (store / "out" / "prevalence.svg").read_text()
    for name in ("All texts", "wave: 1, cooking", "wave: 2, forum: (none)"):
        assert f">{name}<" in drawn
