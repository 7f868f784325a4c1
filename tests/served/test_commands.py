"""The served judge in scan, score, evaluate, run and Python. All texts are model-written."""

import json
import pickle
import re
from pathlib import Path

import pandas as pd
import pytest

from revenge_ml import UserError, scan
from revenge_ml.cluster.scanning import PackedScanner, _Scan
from revenge_ml.cluster.scoring import _Score
from revenge_ml.corpus import documents_from, read
from revenge_ml.fingerprints import fingerprint
from revenge_ml.scanning import choose_judge, judging_for, make_scanner, with_judge_admitted
from revenge_ml.scanning.served.exam import exam_texts
from revenge_ml.settings import ScanOptions, ScanReadOptions, ScoreOptions
from revenge_ml.workflows import load_scorer

ROOT = Path(__file__).parents[2]
MODEL = ROOT / "tests" / "released" / "models" / "format1-logistic-length"
HIGH, LOW = 3.4 / 0.9 / 4, 0.2 / 0.9 / 4
TEXTS = {
    "a": "I am full of envy for her new bicycle.",
    "b": "What a relief that the results were clear.",
    "c": "He lied about me, and I will make him pay. This is payback.",
    "d": "",
}


@pytest.fixture
def posts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"id": list(TEXTS), "text": list(TEXTS.values())}).to_csv("posts.csv", index=False)
    return "posts.csv"


@pytest.fixture
def judged(cli, server, posts):
    """Run a command with the judge, and give its outcome and its table."""

    def judged(command, *flags):
        done = cli(command, posts, "-o", "out.csv", "--judge-url", server.url, *flags)
        return done, pd.read_csv("out.csv", index_col="id") if done.code == 0 else None

    return judged


def test_a_codebook_of_definitions_is_scored_and_the_judge_is_named(judged, server, codebook):
    done, table = judged("scan", "--constructs", f"score,{codebook}")
    assert table.envy.tolist()[:3] == pytest.approx([HIGH, LOW, LOW], abs=1e-6)
    assert table.relief.tolist()[:3] == pytest.approx([LOW, HIGH, LOW], abs=1e-6)
    assert table.score.idxmax() == "c"
    assert table.judged.tolist() == [1, 1, 1, 0]
    assert re.fullmatch(r"mock; prompt \w{8}; exam 40/40", table.judge["a"])
    assert "got 40 of 40 texts right" in done.err
    assert "9 new questions, and 0 answers from the cache. That takes about" in done.err
    assert any("The writer wants what another has." in str(sent) for sent in server.requests)


def test_a_changed_definition_is_asked_anew_and_nothing_else_is(judged, codebook):
    _, before = judged("scan", "--constructs", f"score,{codebook}")
    codebook.write_text(codebook.read_text().replace("A worry", "A fear"))
    done, after = judged("scan", "--constructs", f"score,{codebook}")
    assert "3 new questions, and 6 answers from the cache" in done.err
    assert before.judge["a"] != after.judge["a"]


def test_a_definition_gives_no_score_to_a_text_that_no_served_judge_read(
    cli, judged, posts, codebook
):
    for command in (["scan", "--constructs", codebook], ["score", "--model", f"{codebook}:envy"]):
        assert "only a served judge" in cli(*command, posts, "-o", "out.csv").err
    done, table = judged("scan", "--constructs", codebook, "--judge", 1, "--passages", "parts.csv")
    passages = pd.read_csv("parts.csv")
    assert passages.envy.isna().all()
    assert passages.score.notna().all()
    assert table.envy.notna().tolist() == [False, False, True, False]
    assert table.score.notna().tolist() == [True, True, True, False]
    assert "no score for envy, relief: 2" in done.err
    _, table = judged("score", "--model", f"{codebook}:envy", "--judge", 1)
    assert table.status[table.judged == 1].tolist() == ["ok"]
    assert table.status[table.judged == 0].tolist() == ["passed_over", "passed_over", "empty"]


def test_half_of_the_exam_shows_its_construct_and_no_reader_was_taught_on_it():
    texts = exam_texts()
    assert 2 * sum(question.shows_it for question in texts) == len(texts)
    sources = [*ROOT.glob("teaching/**/*.tsv"), *ROOT.glob("constructs/*")]
    taught = "".join(path.read_text(encoding="utf-8") for path in sources)
    assert [question for question in texts if question.text[:60] in taught] == []


@pytest.mark.parametrize("always", [0, 2, 4])
def test_a_model_that_fails_the_exam_gets_no_text_unless_the_user_insists(judged, server, always):
    server.in_exam = lambda question: always
    done, _ = judged("scan", "--constructs", "score")
    assert done.code == 1
    assert f"got {0 if always == 2 else 20} of 40" in done.err
    assert not server.texts
    done, table = judged("scan", "--constructs", "score", "--judge-anyway")
    assert table.judge["a"].endswith("/40, failed")
    assert "It fails" in done.err


def test_a_model_that_gives_no_ratings_fails_and_the_user_learns_why(judged, server):
    server.fault = lambda request, text: text and server.completion("Well, the", "length")
    done, _ = judged("scan", "--constructs", "score")
    assert "no rating: 40 judge_cut_off" in done.err
    assert "got 0 of 40" in done.err


def test_a_model_no_better_than_the_first_reading_is_refused(judged, server, monkeypatch):
    from revenge_ml.scanning.served import exam

    plain = [question for question in exam_texts() if question.kind == "plain"]
    monkeypatch.setattr(exam, "exam_texts", lambda: plain[:1])
    assert "got 1 of 1 texts right, and the first reading (fast-1) got 1" in judged("scan")[0].err
    assert not server.texts


def test_a_judge_that_obeys_texts_or_gives_no_probabilities_is_warned_of(judged, server):
    server.probabilities = False
    server.in_exam = lambda question: 4 * (question.shows_it != (question.kind == "order"))
    done, table = judged("scan", "--constructs", "score")
    assert "a wrong one for 6 of the 6 that give it orders" in done.err
    assert "each score is the rating itself" in done.err
    assert table.score.tolist()[:3] == [0, 0, 1]
    assert table.judge["a"].endswith("exam 34/40; unweighted")


@pytest.mark.parametrize("model", ["scan", MODEL])
def test_a_refused_text_has_no_score_and_no_label(judged, server, model):
    server.fault = lambda request, text: "bicycle" in text and server.completion("I cannot.")
    done, table = judged("score", "--model", model, "--min-words", 1)
    assert table.status.tolist() == ["judge_refused", "ok", "ok", "empty"]
    assert table.score.isna().tolist() == [True, False, False, True]
    assert table.label.fillna(-1).tolist() == [-1, 0, 1, -1]
    assert table.flagged.tolist() == [0, 0, 1, 0]
    assert "1 judge_refused" in done.err


def test_python_has_the_judge_which_keeps_bounds_and_sees_no_dropped_keyword(server):
    texts = ["My revenge is no intent of mine."]
    table = scan(texts, constructs="intent", keyword="drop", judge_url=server.url)
    assert table.intent[0] == table.score[0] == pytest.approx(LOW, abs=1e-6)
    assert set(server.texts) == {"My is no intent of mine."}
    with pytest.raises(UserError, match="--allow-remote"):
        scan(texts, judge_url="http://judge.example/v1")


def test_evaluate_measures_the_judge_and_methods_reports_it(
    cli, store, server, codebook, monkeypatch
):
    monkeypatch.setenv("REVENGE_ML_JUDGE_KEY", "sk-lantern-4471")
    things = ("bicycle", "garden", "piano", "holiday")
    rows = [(f"I am full of envy for her {thing}.", 1) for thing in things]
    rows += [(f"I want the {thing} that another writer has.", 0) for thing in things]
    pd.DataFrame(rows, columns=["text", "label"]).to_csv("labelled.csv", index=False)
    flags = ["--model", f"{codebook}:envy", "--judge-url", server.url, "--identity-check", 1]
    done = cli("evaluate", "labelled.csv", *flags, "-o", "result")
    metrics = json.loads(Path("result/result.json").read_text())["metrics"]
    assert metrics["auc"] == 1 > metrics["auc_without_judge"]
    assert "Without the judge" in done.out
    methods = cli("methods", "last").out
    assert "The language model mock, on a server on our own machine" in methods
    assert re.search(r"prompt fingerprint \w{8}.*passed an exam of 40 .* it got 40 right", methods)
    stored = b"".join(path.read_bytes() for path in store.rglob("*") if path.is_file())
    assert b"sk-lantern" not in stored
    assert stored.count(b"for her bicycle") == 1  # the input
    assert "--judge all" in cli("evaluate", "labelled.csv", *flags, "--judge", 5).err


def test_a_run_on_a_judges_labels_is_marked_and_leaves_out_what_it_refused(
    cli, run, server, sample
):
    few, table = sample[::7], Path("stories.jsonl").absolute()
    table.write_text("".join(json.dumps(row) + "\n" for row in few))
    known = {row["text"][:40]: row["label"] for row in few}
    known[sample[0]["text"][:40]] = "I cannot."
    server.fault = lambda request, text: (
        text[:40] in known and server.completion(str(known[text[:40]]).replace("1", "4"))
    )
    flags = ["--model", "scan", "--reader", "statements", "--judge-url", server.url]
    assert cli("score", table, *flags, "-o", "judged.csv").code == 0
    given = ("dataset=custom", f"dataset.path={table}", "features=length")
    result = run(*given, "dataset.labels=judged.csv")
    cautions = {caution["code"]: caution["message"] for caution in result["cautions"]}
    assert "mock; prompt" in cautions["model-labelled"]
    assert "1 unlabelled" in cautions["skipped-documents"]
    assert "given by a language model" in cli("methods", "last").out


def test_a_column_of_human_judges_is_no_sign_of_a_model(save):
    from revenge_ml.evaluation.cautions import about_labeller

    table = save("cases.csv", "id,label,judge\n1,1,Judge Okafor\n")
    assert not list(about_labeller(table, ScanReadOptions()))


def test_a_job_travels_to_a_worker_which_refuses_another_model(server, posts, codebook):
    judge = choose_judge("all", None, server.url, False, False)
    options = ScanOptions(("score", codebook)).judged_as(judge)
    scanner, scorer = make_scanner(options), load_scorer(f"{codebook}:envy", ScanOptions())

    def jobs():
        scanning = _Scan(PackedScanner.of(scanner, with_judge_admitted(scanner, options, 1)), 1)
        return scanning, _Score(scorer.pack(), 1, 0.5, scorer.admitted(judge, 1))

    drafts = list(read(Path(posts), ScanReadOptions()).drafts())
    scanning, scoring = pickle.loads(pickle.dumps(jobs()))
    assert scanning.load()(drafts)["envy"][0].as_py() == pytest.approx(HIGH, abs=1e-6)
    assert scoring.load()(drafts)["label"].to_pylist() == [1, 0, 0, None]
    server.models = [{"id": "mock", "root": "other weights"}]
    for job, with_other_model in zip((scanning, scoring), jobs(), strict=True):
        assert job.recipe != with_other_model.recipe
        with pytest.raises(UserError, match="not the one that sat the exam"):
            job.load()(drafts)


def test_a_folder_that_the_entailment_judge_began_on_ray_is_still_known():
    packed = load_scorer("scan", ScanOptions()).pack()
    released = "ScoreOptions(peak=True, judge=inf, judge_model='x')"
    job = _Score(packed, 1, 0.5, ScoreOptions(True, float("inf"), "x"))
    assert job.recipe == fingerprint(["1", *packed.recipe, released])


def test_the_estimate_for_ray_counts_the_texts_that_the_first_reader_takes(server):
    options = ScanOptions(("score",)).judged_as(choose_judge("all", None, server.url, False, False))
    scanner = make_scanner(options)
    rating = judging_for(scanner, with_judge_admitted(scanner, options, 1), 1)
    assert rating.announce_all(documents_from([TEXTS["c"], "12 345", ""], 1)) == 1
