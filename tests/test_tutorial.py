"""The tutorial's commands, with the sample's labels in place of a coder."""

import re
import shlex
from pathlib import Path

import pandas as pd

from revenge_ml import tracking
from revenge_ml.review import jobs
from revenge_ml.review.session import Answer
from revenge_ml.tracking import registry

ROOT = Path(__file__).resolve().parents[1]
QUICKER = {
    "run": ["cv.folds=3", "tune.trials=2", "workers=1", "identity_check=0"],
    "evaluate": ["--identity-check", "2"],
}


def test_the_tutorial_leads_from_posts_to_a_methods_paragraph(
    cli, store, sample, few_encoder_words, monkeypatch
):
    labels = {row["id"]: row["label"] for row in sample}
    patience = iter([70, 30, 56])  # verdicts for the sample, the ranking and the test

    def answer(session, *_):
        for _ in range(next(patience)):
            if not (text := session.next(blind=True)):
                break
            session.judge(Answer(key=text["key"], verdict=("no", "yes")[labels[text["id"]]]))

    monkeypatch.setattr(registry, "check_reload", lambda folder: None)
    monkeypatch.setattr(jobs, "serve", answer)
    monkeypatch.setattr(tracking, "serve_ui", lambda *_: None, raising=False)  # tested elsewhere
    posts = pd.DataFrame(sample).drop(columns="label")
    posts["forum"], posts["date"] = posts.index % 2, pd.date_range("2024-01-01", periods=len(posts))
    new = posts[::3]
    new.to_csv("new.csv", index=False)
    posts.drop(new.index).to_csv("posts.csv", index=False)
    blocks = re.findall(r"(?s)```console\n(.*?)```", (ROOT / "docs" / "tutorial.md").read_text())
    for program, *arguments in map(shlex.split, "".join(blocks).splitlines()):
        assert program == "revenge-ml"
        outcome = cli(*arguments, *QUICKER.get(arguments[0], ()))
        assert outcome.code == 0, (arguments, outcome.err)
    overall = pd.read_csv("shares/prevalence.csv").iloc[0]
    assert overall.labelled == 70
    assert overall.low < sum(labels.values()) / len(labels) < overall.high
    assert list(pd.read_csv("tested/predictions.csv").id) == list(new.id)
    methods = Path("methods.md").read_text()
    assert re.search(r"\b100 (texts|documents)", methods)
    assert re.search(r"\b56 (texts|documents)", methods)
    assert list(pd.read_excel("flags.xlsx", engine="openpyxl").id) == list(new.id)
