"""``--model`` with a construct or a score of ``scan``. All texts are model-written."""

import pickle
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from revenge_ml import scan
from revenge_ml.cluster.scoring import _Score
from revenge_ml.corpus import read
from revenge_ml.labels import Verdict, text_fingerprint
from revenge_ml.settings import ScanOptions, ScanReadOptions, ScoreOptions
from revenge_ml.workflows import load_scorer

MODEL = Path(__file__).parents[1] / "released" / "models" / "format1-logistic-length"
THANKS = """definition: The writer is thankful.
statements: [I have a lot to be thankful for., I appreciate the people who have helped me.]
cues: [grateful]
"""
TEXTS = {
    "thanks": "I am so grateful to the neighbours who helped me move.",
    "kind": "Thank you all, you have been very good to me.",
    "alone": "I feel so lonely, and nobody ever calls.",
    "threat": "She lied about me, and I will make her pay. I want revenge.",
    "soup": "The soup needs more salt.",
}


@pytest.fixture
def posts(store):
    Path("gratitude.yaml").write_text(THANKS)
    rows = {"id": list(TEXTS), "text": list(TEXTS.values()), "label": [1, 1, 0, 0, 0]}
    pd.DataFrame(rows).assign(author=list("abcdd")).to_csv("posts.csv", index=False)
    return "posts.csv"


@pytest.mark.parametrize(
    ("model", "column", "added"),
    [
        ("scan", "score", ""),
        ("scan:intent", "intent", ""),
        ("gratitude.yaml", "gratitude", ""),
        ("gratitude.yaml", "gratitude", "part_of: loneliness"),
        ("gratitude.yaml", "gratitude", "includes: food"),
        ("gratitude.yaml", "loneliness", "name: loneliness"),
        ("gratitude.yaml", "score", "name: score"),
    ],
)
def test_score_gives_each_row_the_column_of_scan(cli, posts, model, column, added):
    Path("gratitude.yaml").write_text(THANKS + added)
    Path("food.yaml").write_text("statements: [The soup needs salt.]")
    done = cli("score", posts, "--model", model, "--keyword", "drop", "-o", "out.csv")
    assert done.code == 0, done.err
    files = ["gratitude.yaml", "food.yaml"]
    expected = scan(TEXTS.values(), constructs=files, keyword="drop")[column]
    scores = pd.read_csv("out.csv")
    assert list(scores.columns) == ["id", "score", "flagged", "status"]
    assert scores.score.tolist() == pytest.approx(expected.tolist(), abs=1e-6)
    assert scores.flagged.tolist() == (expected >= 0.5).tolist()


def test_the_judge_rereads_the_texts_that_are_highest_on_the_construct(cli, posts, monkeypatch):
    class Doubter:
        device = "cpu"

        def threads(self, workers):
            return 1

        def use_one_thread(self): ...

        def cached(self, premise, hypothesis):
            return self.log_odds(premise, hypothesis)

        def log_odds(self, premise, hypothesis):
            return -5.0

    monkeypatch.setattr("revenge_ml.scanning.judging.load_judge", lambda name: Doubter())
    command = ["score", posts, "--model", "scan:loneliness", "--reader", "statements"]
    assert cli(*command, "-o", "first.csv").code == 0
    assert cli(*command, "-o", "second.csv", "--judge", 1).code == 0
    first, second = (pd.read_csv(f"{name}.csv", index_col="id") for name in ("first", "second"))
    assert second.index[second.judged == 1].tolist() == ["alone"]
    assert second.index[second.score < first.score].tolist() == ["alone"]


def test_a_construct_travels_to_a_worker_that_lacks_its_file(posts):
    expected = scan(TEXTS.values(), constructs="gratitude.yaml").gratitude.tolist()
    packed = load_scorer("gratitude.yaml", ScanOptions()).pack()
    sent = pickle.dumps(_Score(packed, 1, 0.5, ScoreOptions()))
    Path("gratitude.yaml").unlink()
    table = pickle.loads(sent).load()(list(read(Path(posts), ScanReadOptions()).drafts()))
    assert table["score"].to_pylist() == pytest.approx(expected, abs=1e-6)


def test_two_scores_of_one_scanner_do_not_share_a_folder_of_parts(posts):
    Path("score.yaml").write_text(THANKS + "name: loneliness")
    names = ["scan", "scan:loneliness", "score.yaml", "gratitude.yaml"]
    assert len({tuple(load_scorer(name, ScanOptions()).pack().recipe) for name in names}) == 4


def test_explain_ranks_and_marks_by_the_construct_alone(cli, posts):
    done = cli("explain", posts, "--model", "gratitude.yaml", "-o", "why.html")
    assert "Explained 5 of 5" in done.out
    page = Path("why.html").read_text()
    assert re.findall(r"</span><b>(\w+)</b>", page)[:2] == ["thanks", "kind"]
    assert re.findall(r"<mark[^>]*>(.*?)</mark>", page) == ["grateful"]
    assert "The writer is thankful." in page
    assert "own revenge" not in page


def test_evaluate_measures_the_construct_and_methods_says_which(cli, posts):
    def described(model, *flags):
        done = cli("evaluate", posts, "--model", model, "--identity-check", 0, "-o", "out", *flags)
        assert done.code == 0, done.err
        return cli("methods", done.out.split()[-1]).out

    own = described("gratitude.yaml")
    assert "| AUC | 1.00 |" in own
    assert 'a construct of our own, "gratitude"' in own
    assert "The writer is thankful." in own
    assert not re.search("own revenge|model-written|stored model", own)
    assert "its reader statements" in own

    common = {"time": "", "coder": "ana", "chosen": "random", "among": "", "question": "gratitude"}
    with Path("given.jsonl").open("wb") as file:
        for (id, text), said in zip(TEXTS.items(), ["yes", "yes", "no", "no", "no"], strict=True):
            file.write(
                Verdict(id=id, fingerprint=text_fingerprint(text), verdict=said, **common).line()
            )
    shipped = described("scan:intent", "--labels", "given.jsonl")
    assert 'each text for "intent"' in shipped
    assert "the reader fast-1" in shipped
    assert "could not exceed the score for the writer's own revenge" in shipped
    assert "coders answered another question than the one that was scored" in shipped


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["scan:lonely"], "Choose from: score, intent"),
        (["loneliness"], "such as scan:loneliness"),
        (["missing.yaml"], "no construct at missing.yaml"),
        (["part.yaml"], "Save that construct as whole.yaml"),
        (["scan", "--target-recall", 0.8], "fitted to no labels"),
        (["scan", "--target-precision", 0], "fitted to no labels"),
        (["scan", "--peak"], "scan --passages"),
        (["gratitude.yaml", "--judge", 1], "no hypotheses"),
        ([MODEL, "--keyword", "drop"], "A stored model has its own"),
        ([MODEL, "--reader", "fast"], "A stored model has its own"),
    ],
)
def test_what_a_scorer_cannot_do_is_refused(cli, posts, flags, message):
    Path("part.yaml").write_text(THANKS + "part_of: whole")
    done = cli("score", posts, "-o", "out.csv", "--model", *flags)
    assert done.code == 1
    assert message in done.err
    assert not Path("out.csv").exists()


def test_a_models_folder_that_is_called_scan_is_still_that_model(posts, caplog):
    shutil.copytree(MODEL, "scan")
    assert load_scorer("scan", ScanOptions()).name == "./scan"
    assert "scan:score" in caplog.text
