"""``methods`` for a study that has no run: a table of ``scan``, or a folder of ``prevalence``."""

import re
from pathlib import Path

import pandas as pd
import pytest

from revenge_ml.report.prevalence import files

TEXTS = [
    "She lied about me, and I will make her pay for it.",
    "> You will regret this.\n\nPlease calm down, there is no need for that.",
    "The soup needs more salt.",
    "",
]
SCANNED = "id,status,words,score,envy,judged,reader,judge\n"


@pytest.fixture
def scan(cli, tmp_path, monkeypatch):
    """Scan the texts in a folder with no store, and give what ``methods`` then writes."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)
    monkeypatch.setattr("revenge_ml.cache.cache_folder", lambda: tmp_path / ".cache")
    pd.DataFrame({"text": TEXTS, "label": [1, 0, 0, 0]}).to_csv("posts.csv")

    def scan(output, *flags):
        assert cli("scan", "posts.csv", "-o", output, "--workers", 1, *flags).code == 0
        return cli("methods", output).out

    return scan


def test_every_format_gives_the_same_text_and_no_other_file(scan):
    names = ["a.csv", "a.tsv", "a.jsonl", "a.parquet", "a.xlsx"]
    (text,) = {scan(name, "--keyword", "drop", "--keep", "all") for name in names}
    for said in (
        "The corpus held four texts, of which three were scored",
        "quotations of someone else were left out",
        "A quotation was removed from one analysed text",
        "one text that had been deleted or left empty",
        "their forms were removed",
        "all labelled by a language model and none by people",
        "one (33.3%) scored 0.5 or more",
        "nothing here checks them against labels",
    ):
        assert said in text
    assert "Not recorded" not in text
    assert {path.name for path in Path().iterdir()} == {*names, "posts.csv", ".cache"}


def test_a_sorted_copy_finds_its_note_and_an_edited_one_shows_its_gaps(scan, cli):
    text = scan("a.csv", "--quotes", "keep", "--reader", "statements", "--keep", "label")
    assert "Quotations of other people were kept" in text
    assert "| label |" not in text
    table = pd.read_csv("a.csv").sort_values("score")
    table.to_excel("sorted.xlsx", index=False)
    assert cli("methods", "sorted.xlsx").out == text
    table[1:].to_csv("fewer.csv", index=False)
    outcome = cli("methods", "fewer.csv")
    assert "[Not recorded: whether quotations were left out" in outcome.out
    assert not re.search(r"were kept|revenge-ml \d|\| label \|", outcome.out)
    assert "run the same scan here again" in outcome.err


def test_a_table_alone_names_a_served_judge_and_does_not_guess_a_local_one(cli, save):
    cell = "some-model; prompt 0123abcd; exam 21/40, failed; unweighted"
    rows = f'a,ok,5,0.9,0.1,1,fast-1,"{cell}"\nb,judge_refused,5,,,0,fast-1,"{cell}"\n'
    text = cli("methods", save("served.csv", SCANNED + rows)).out
    assert "The language model some-model gave the score of each text" in text
    assert "failed an exam of 40 model-written, model-labelled texts: it got 21 right." in text
    assert "gave no token probabilities" in text
    assert "one text that the language model did not rate (refused)" in text
    assert "fast-1" not in text
    rows = "a,ok,5,0.9,0.1,1,fast-1,\nb,ok,5,0.2,0.1,0,fast-1,\n"
    text = cli("methods", save("local.csv", SCANNED + rows)).out
    assert "which model reread one text as a judge" in text
    assert not re.search("careful|entailment", text)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("id,text\n1,A post.\n", "not a table of scan"),
        ("id,score,flagged,status\n1,0.5,1,ok\n", "For a table of score, give its model"),
        (SCANNED + "a,empty,0,,,0,fast-1,\n", "nothing to describe"),
        (SCANNED + "a,ok,5,0.9,0,0,fast-1,\nb,ok,5,0.9,0,0,careful-1,\n", "different readers"),
    ],
)
def test_another_table_is_refused(cli, save, content, said):
    outcome = cli("methods", save("a.csv", content))
    assert outcome.code == 1
    assert said in outcome.err


def test_a_scan_and_an_estimate_make_one_text_with_or_without_the_store(
    cli, scan, store, monkeypatch
):
    monkeypatch.setattr(files, "plot_files", lambda study: {"png": b"", "svg": b""})
    scan("a.csv")
    assert cli("prevalence", "posts.csv", "-o", "shares", "--workers", 1).code == 0
    assert cli("methods", "shares").out == Path("shares/methods.md").read_text()
    text = cli("methods", "last", "a.csv").out
    assert text.index("**Scan.** The corpus") < text.index("**Prevalence.** The corpus")
    assert text.count("low-rank changes") == 1
    assert "They are no estimates of prevalence" in text
    Path("mlflow.db").rename("elsewhere.db")
    assert cli("methods", "shares", "a.csv").out == text
    assert "give the table that it wrote" in cli("methods", "last").err
    assert "also the input" in cli("methods", "a.csv", "-o", "a.csv").err
