"""``methods`` for runs and evaluations."""

import re
from pathlib import Path

import pandas as pd
import pytest

from revenge_ml.features import feature_sets
from revenge_ml.report.methods import limitations
from revenge_ml.report.methods.features import FEATURES


def assert_in_order(text, *phrases):
    for phrase in phrases:
        assert phrase in text
        text = text[text.index(phrase) :]


def test_the_text_says_what_this_run_did_and_cites_only_that(cli, run, sample):
    few = [row for row in sample if not row["label"]] + [row for row in sample if row["label"]][:6]
    pd.DataFrame([*few, {"id": "x", "text": "Short.", "label": 0}]).to_csv("a.csv", index=False)
    given = ["dataset=custom", "dataset.path=a.csv", "features=tfidf", "keyword=drop", "seed=3"]
    result = run(
        *given, "cv.folds=10", "resample=oversample", "model.C=2", "dataset.max_controls=100"
    )
    text = cli("methods", result["run_id"][:8]).out
    assert_in_order(
        text,
        "The input held 127 texts. The analysis rests on 106 texts, 6 positives and 100 controls",
        "left out one text: one below the minimum length",
        "no positives and one control",
        "That left 20 usable controls unused",
        "[Not recorded: what the labels mean",
        "their forms were removed",
        "logistic regression (C = 2)",
        "random oversampling (Lemaître et al., 2017)",
        "the only model recorded",
        "stratified 6-fold cross-validation (seed 3)",
        "| AUC | {auc:.2f} | {auc_low:.2f} to {auc_high:.2f} |".format(**result["metrics"]),
        "only 6 positives, so the figures are imprecise",
        "not tested on a separate set",
        "**3a, 3d.** Fill the gap under Sampling and coding",
    )
    assert not re.search(r"GloVe|Optuna|spaCy|SAMPLE|few-positives|skipped\.csv|a\.csv|\[@", text)
    assert cli("methods", result["folder"]).out == text


def test_the_sample_is_marked_and_latex_is_chosen_by_suffix(cli, run, store):
    assert cli("methods", run("features=avg")["run_id"], "-o", "a.tex").code == 0
    text = (store / "a.tex").read_text()
    cited = set(re.findall(r"\\cite[pt]\{(.*?)\}", text))
    assert cited == set(re.findall(r"@\w+\{(.*),", text)) >= {"glove", "neuman", "spacy", "reforms"}
    assert "do not publish" in text
    assert "came from different corpora" in text
    assert not re.search(r"(?<!\\)[%_#]", text)


@pytest.mark.parametrize("name", feature_sets())
def test_every_feature_set_has_its_description(name):
    assert name in FEATURES


def test_every_caution_in_the_manual_has_its_place_in_a_paper():
    manual = (Path(__file__).parents[2] / "docs" / "runs.md").read_text()
    table = manual.partition("## Cautions")[2].partition("\n#")[0]
    codes = set(re.findall(r"(?m)^\| `([a-z-]+)`", table))
    assert codes == {*limitations.LIMITATIONS, *limitations.SAID_ELSEWHERE}
