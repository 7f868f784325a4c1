"""``methods`` for runs and evaluations."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest

from revenge_ml.features import feature_sets
from revenge_ml.labels import Verdict, text_fingerprint
from revenge_ml.report.methods import limitations
from revenge_ml.report.methods.features import FEATURES


def assert_in_order(text, *phrases):
    for phrase in phrases:
        assert phrase in text
        text = text[text.index(phrase) :]


def code(file, coder, rows, wrong=0, **marks):
    """Add the rows' own labels as verdicts, but for the first ``wrong`` of them."""
    with Path(file).open("ab") as journal:
        for at, row in enumerate(rows):
            said = ("no", "yes")[row["label"] ^ (at < wrong)]
            common = {"time": "", "among": "", "coder": coder, "id": row["id"], "verdict": said}
            verdict = Verdict(fingerprint=text_fingerprint(row["text"]), **common, **marks)
            journal.write(verdict.line())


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
        "left out one text below the minimum length",
        "That removed one control",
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


def test_a_coded_study_is_told_in_its_order_and_an_older_one_shows_its_gaps(
    cli, run, sample, store
):
    pd.DataFrame(sample).drop(columns="label").to_csv("posts.csv", index=False)
    positives = [row for row in sample if row["label"]]
    controls = [row for row in sample if not row["label"]]
    twice, once = [*positives[:10], *controls[:10]], [*positives[10:20], *controls[10:30]]
    code("train.jsonl", "coder-one", twice, chosen="ranked")
    code("train.jsonl", "coder-one", once, chosen="random", blind=True)
    code("train.jsonl", "coder-two", twice, wrong=2, chosen="ranked")
    code("train.jsonl", "coder-two", twice[:1], chosen="ranked", settles=True)
    fresh = [*positives[19:], *controls[100:]]
    code("test.jsonl", "coder-two", fresh, chosen="random", blind=True)
    given = ("dataset=custom", "dataset.path=posts.csv", "dataset.labels=train.jsonl")
    run(*given, "features=length")
    run(*given, "features=length")  # a repeat is no third model
    model = run(*given, "features=tfidf")["folder"] / "model"
    flags = ("--model", model, "--labels", "test.jsonl", "--identity-check", 0, "--workers", 1)
    assert cli("evaluate", "posts.csv", *flags, "-o", "tested").code == 0
    text = cli("methods", "tested", model).out
    assert_in_order(
        text,
        "The corpus held 168 texts. A detector was built on 49 of them, and tested on 48.",
        "118 that had not been labelled and one whose label was unsure, disputed or blank",
        "20 were taken from the top of a ranking",
        "30 were drawn at random",
        "Two coders labelled 50 texts, 30 of them without seeing a score",
        "20 were read by both coders",
        "the same answer on 18 (90%)",
        "Cohen's kappa was 0.80",  # (0.9 - 0.5) / (1 - 0.5)
        "against a no on two texts. Of these, one then got a deciding verdict",
        "One coder labelled 49 texts, all of them without seeing a score",
        "We compared two models on the same texts and labels, and none had a higher AUC",
        "| features=tfidf, model=logistic (reported) |",
        "| features=length, model=logistic |",
        "then tested on 48 texts, 28 positives and 20 controls",
        "which had been fixed in training",
        "Coders could see the scores of 20 texts",
        "reliability of the labels is unknown",
        "leave out one text used in training",
        "**5d, 7a.** Say by which figure this model was chosen",
    )
    assert "Not recorded" not in text
    assert text.count("We compared") == 1
    stored = [store / "mlflow.db", *(store / "mlartifacts").rglob("*.*")]
    assert not [path for path in stored if b"coder-t" in path.read_bytes()]

    for path in (store / "mlartifacts").rglob("result.json"):
        result = json.loads(path.read_text())
        del result["study"]
        path.write_text(json.dumps(result))
    older = cli("methods", "last").out
    assert_in_order(older, "168 documents", "[Not recorded:", "how many coders", "two models")
    assert not re.search("kappa|(One|Two) coders? labelled|median|NumPy", older)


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
