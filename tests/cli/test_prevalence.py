"""``review --sample`` and ``prevalence``. Most texts are stand-ins with made-up scores."""

import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from revenge_ml import tracking
from revenge_ml.report.prevalence import files
from revenge_ml.review import jobs
from revenge_ml.review.session import Answer

SCORED = ("--score-column", "score")


@pytest.fixture
def posts(store, request, monkeypatch):
    """5% in one forum and 25% in the other, rising. The scorer is far too high in the first."""
    if not request.node.get_closest_marker("plots"):
        monkeypatch.setattr(files, "plot_files", lambda study: {"png": b"", "svg": b""})
    draw, rows = np.random.default_rng(0), np.arange(2000)
    busy, month = rows % 2 == 1, rows // 2 % 10 + 1
    truth = draw.random(2000) < np.where(busy, 0.25, 0.05) * month / 5.5
    table = pd.DataFrame(
        {
            "id": [f"p{row}" for row in rows],
            "text": [f"A secret post, number {row}." for row in rows],
            "forum": np.where(busy, "Pay $back$", "<b>Gärten</b>"),
            "date": [f"2024-{number:02}-15" for number in month],
            "score": 1 / (1 + np.exp(-draw.normal(3 * truth - np.where(busy, 1.5, 0.5)))),
        }
    )
    table.to_csv("posts.csv", index=False)
    return table.assign(label=truth.astype(int)).set_index("id")


@pytest.fixture
def label(cli, monkeypatch):
    """Run ``review``, answer up to ``most`` texts from a table, and give what was shown."""

    def label(table, *arguments, most=10_000, answers=("no", "yes"), path="posts.csv"):
        shown = []

        def answer(session, *_):
            while len(shown) < most and (text := session.next(blind=False)):
                shown.append(text)
                session.judge(Answer(key=text["key"], verdict=answers[table.label[text["id"]]]))

        monkeypatch.setattr(jobs, "serve", answer)
        monkeypatch.setattr("os.fsync", lambda _: None)
        label.outcome = cli("review", path, "--workers=1", *arguments)
        assert label.outcome.code == 0, label.outcome.err
        return shown

    return label


@pytest.fixture
def estimate(cli):
    """Run ``prevalence``, and give its table with all that it ``said``."""

    def estimate(*arguments, path="posts.csv"):
        outcome = cli("prevalence", path, "-o", "out", "--workers=1", *arguments)
        assert outcome.code == 0, outcome.err
        estimate.said = outcome.out + outcome.err
        return pd.read_csv("out/prevalence.csv")

    return estimate


def next_command(outcome):
    return shlex.split(outcome.out.splitlines()[-1])[1:]


@pytest.mark.plots
def test_a_gap_and_a_rise_are_found_and_no_text_is_written(cli, posts, label, estimate):
    shown = label(posts, "--sample", 400, "--by", "forum", *SCORED)
    assert not any("reason" in text for text in shown)
    table = estimate(*next_command(label.outcome)[2:], "--over", "month")
    header = "forum period texts labelled estimate low high uncorrected"
    assert list(table.columns) == header.split()
    wholes, truth = table[1:3].set_index("forum"), posts.groupby("forum").label.mean()
    assert list(table.labelled[:3]) == [400, 200, 200]
    assert truth.between(wholes.low, wholes.high).all()
    assert table.estimate[0] == pytest.approx(wholes.estimate.mean())
    flagged = (posts.score >= 0.5).groupby(posts.forum).mean()
    assert list(wholes.uncorrected) == pytest.approx(list(flagged))
    gap = pd.read_csv("out/differences.csv").iloc[0]
    assert gap.low < -0.2 < gap.high < 0
    assert gap.ratio_low < 0.2 < gap.ratio_high < 1
    trend = pd.read_csv("out/trend.csv").iloc[0]
    assert 0 < trend.low < 0.15 / 5.5 < trend.high
    assert ">Pay $back$<" in Path("out/prevalence.svg").read_text()
    assert "<b>Gärten" not in Path("out/prevalence.html").read_text()
    methods = cli("methods", "last").out
    assert "random sample of 400 distinct texts, stratified by score and forum" in methods
    assert "One coder labelled 400 texts, all of them without seeing a score" in methods
    assert r"\citep{dsl}" in cli("methods", "last", "--format", "latex").out
    (run,) = tracking.finished_runs("prevalence")
    assert run.metrics["estimate"] == pytest.approx(table.estimate[0])
    written = [path for path in Path().rglob("*") if path.is_file() and path.name != "posts.csv"]
    assert sum(path.name == "prevalence.html" for path in written) == 2
    assert not [path for path in written if b"secret post" in path.read_bytes()]


@pytest.mark.plots
def test_with_no_labels_everything_says_uncorrected_and_the_advice_works(cli, posts, label):
    outcome = cli("prevalence", "posts.csv", "--by", "forum", *SCORED, "-o", "out")
    assert pd.read_csv("out/prevalence.csv")[["estimate", "low", "high"]].isna().all(axis=None)
    for name in ("prevalence.svg", "prevalence.html"):
        assert "UNCORRECTED" in Path("out", name).read_text()
    assert "UNCORRECTED" in tracking.finished_runs("prevalence")[0].name
    assert len(label(posts, *next_command(outcome)[2:])) == 300


def test_a_sample_resumes_grows_and_is_the_same_for_a_second_coder(cli, posts, label, estimate):
    first = label(posts, "--sample", 200, *SCORED, most=120)
    early = estimate(*SCORED).iloc[0]
    assert "80 texts of the sample have no verdict yet" in estimate.said
    assert early.low < posts.label.mean() < early.high
    # Other scores and another order of rows must not change what was drawn.
    posts.assign(score=0.5)[::-1].drop(columns="label").to_csv("posts.csv")
    second = label(posts, "--sample", 50, *SCORED, "--coder", "bo")
    assert [text["id"] for text in second] == [text["id"] for text in first[:50]]
    posts.drop(columns="label").to_csv("posts.csv")
    later = label(posts, "--sample", 500, *SCORED)
    assert len({text["id"] for text in first + later}) == len(first + later) == 500
    grown = estimate(*SCORED).iloc[0]
    assert early.low < grown.low < posts.label.mean() < grown.high < early.high
    assert "Cohen's kappa was 1.00" in Path("out/methods.md").read_text()
    cli("review", "posts.csv", "--export", "export.csv")
    chances = pd.read_csv("export.csv").groupby("round").chance
    assert list(chances.apply(lambda chance: (1 / chance).sum())) == pytest.approx(
        [2000, 1800], 0.02
    )
    refused = cli("prevalence", "posts.csv", *SCORED, "--labels", "export.csv", "--random-sample")
    assert "did not all have the same chance" in refused.err


def as_ranked(path, posts, ids):
    """Append verdicts of format 1 on texts that a ranking chose."""
    from revenge_ml.labels import text_fingerprint

    with Path(path).open("a") as file:
        for id in ids:
            record = {"revenge_ml_verdict": 1, "time": "", "coder": "cy", "id": id, "among": "x"}
            record |= {"fingerprint": text_fingerprint(posts.text[id]), "chosen": "ranked"}
            print(json.dumps(record | {"verdict": ("no", "yes")[posts.label[id]]}), file=file)


def test_ranked_verdicts_count_for_their_own_texts_alone(posts, label, estimate):
    positives = posts.index[posts.label == 1]
    as_ranked("posts.verdicts.jsonl", posts, positives)
    assert estimate(*SCORED).estimate.isna().all()
    assert "is part of a random sample" in estimate.said
    shown = label(posts, "--sample", 100, *SCORED)
    assert not posts.label[[text["id"] for text in shown]].any()
    assert estimate(*SCORED).estimate[0] == pytest.approx(posts.label.mean())


def test_a_sample_of_other_texts_is_no_sample(posts, label, estimate):
    label(posts, "--sample", 50, *SCORED)
    posts[posts.score > 0.3].to_csv("posts.csv")
    assert estimate(*SCORED).estimate.isna().all()
    assert "drawn when the input held other texts" in estimate.said


def test_unsure_counts_as_no_and_the_other_reading_is_given(posts, label, estimate):
    label(posts, "--sample", 100, *SCORED, "--verdicts", "sure.jsonl")
    as_yes = estimate(*SCORED, "--labels", "sure.jsonl").estimate[0]
    label(posts, "--sample", 100, *SCORED, answers=("no", "unsure"))
    found = estimate(*SCORED).iloc[0]
    assert found.estimate == 0
    assert found.high > 0.02
    assert f"would make the share of all texts {as_yes:.1%}" in estimate.said


def test_copies_blanks_and_unscored_texts_belong_to_the_population(posts, label, estimate):
    table = posts[:1000].assign(label=0)
    table.iloc[:200, table.columns.get_indexer(["text", "label"])] = "The same again.", 1
    table.iloc[200:500, table.columns.get_indexer(["score", "label"])] = np.nan, 1
    table.iloc[500:600, table.columns.get_loc("text")] = "[deleted]"
    table.drop(columns="label").to_csv("posts.csv")
    label(table, "--sample", 60, *SCORED)
    found = estimate(*SCORED).iloc[0]
    assert found.texts == 1000
    assert found.estimate == pytest.approx(0.5)
    for note in ("100 rows were empty", "no score (300 missing)", "199 rows repeated"):
        assert note in estimate.said


@pytest.mark.parametrize("suffix", [".csv", ".jsonl", ".parquet"])
def test_a_table_of_labels_serves_scores_without_texts(cli, posts, estimate, suffix):
    table = posts.drop(columns=["text", "label"]).reset_index()
    table.loc[5, "score"] = np.nan
    write = {".csv": table.to_csv, ".parquet": table.to_parquet}.get(suffix)
    write(f"s{suffix}") if write else table.to_json("s.jsonl", orient="records", lines=True)
    # Three times as many from one forum: each group is its own sample.
    drawn = pd.concat(
        [posts[::2].sample(100, random_state=0), posts[1::2].sample(300, random_state=0)]
    )
    drawn.label.to_csv("labels.csv")
    flags = (*SCORED, "--by", "forum", "--labels", "labels.csv")
    assert "add --random-sample" in cli("prevalence", f"s{suffix}", *flags).err
    found = estimate(*flags, "--random-sample", path=f"s{suffix}").iloc[0]
    assert found.texts == 2000
    assert found.low < posts.label.mean() < found.high < drawn.label.mean()
    assert "too high or too low" not in estimate.said


def test_a_group_with_no_labels_is_not_taken_to_be_like_the_other(posts, estimate):
    posts[::2].sample(300, random_state=0).label.to_csv("labels.csv")
    table = estimate(*SCORED, "--by", "forum", "--labels", "labels.csv", "--random-sample")
    assert list(table.estimate.isna()) == [False, False, True]
    assert table.high[0] > 0.5
    assert "have no label at all" in estimate.said


def test_a_judge_s_labels_are_called_model_labelled(posts, estimate):
    judged = posts[:200].assign(judge="some-model; prompt 1f0c9a2e; exam 36/40")
    judged[["label", "judge"]].to_csv("labels.csv")
    estimate(*SCORED, "--labels", "labels.csv", "--random-sample")
    assert "what that model would say" in estimate.said
    assert "model-labelled (some-model" in Path("out/methods.md").read_text()


def test_a_definition_alone_needs_a_column_of_scores(cli, posts, label, estimate):
    Path("codes.csv").write_text("name,definition\nenvy,The writer wants what another has.\n")
    assert "add --score-column" in cli("prevalence", "posts.csv", "--model", "codes.csv").err
    label(posts, "--sample", 30, "--model", "codes.csv", *SCORED)
    assert estimate(*next_command(label.outcome)[2:]).labelled[0] == 30
    assert "Texts that show envy" in estimate.said


def test_labels_from_the_top_of_the_ranking_are_noticed(posts, estimate):
    posts.nlargest(100, "score").label.to_csv("labels.csv")
    estimate(*SCORED, "--labels", "labels.csv", "--random-sample")
    assert "score too high or too low for a random sample" in estimate.said


def test_the_plan_s_labels_give_about_the_width(cli, posts, label, estimate):
    label(posts, "--sample", 150, *SCORED)
    outcome = cli("prevalence", "posts.csv", *SCORED, "--plan", "--width", 0.05)
    assert "from the labels so far" in outcome.out
    label(posts, *next_command(outcome)[2:])
    found = estimate(*SCORED).iloc[0]
    assert found.high - found.low == pytest.approx(0.05, rel=0.2)
    assert "out of reach" in cli("prevalence", "posts.csv", *SCORED, "--plan", "--width", 0.01).out


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("prevalence --by frum", "has no column 'frum'. Its columns are: id, text, forum"),
        ("prevalence --by text", "holds texts"),
        ("prevalence --by id", "more than 50 groups"),
        ("prevalence --by a,b,c", "one or two columns"),
        ("prevalence --score-column forum", "has no number in the column 'forum'"),
        ("prevalence --over week --date-column forum", "none could be read"),
        ("prevalence --score-column score --merge-authors", "is for single rows"),
        ("prevalence --random-sample", "Name it with --labels"),
        ("prevalence --plan --width 5", "0.05 for five points"),
        ("review --by forum", "Add --sample"),
        ("review --sample 5 --random-share 1", "goes with none of"),
    ],
)
def test_a_mistake_names_its_remedy(cli, posts, arguments, advice):
    command, *flags = arguments.split()
    outcome = cli(command, "posts.csv", *flags)
    assert outcome.code == 1
    assert advice in outcome.err
    assert "secret" not in outcome.err


def test_the_random_draws_of_a_ranked_review_count(store, sample, label, estimate):
    rows = [*sample[::2], {"id": "digits", "text": "123 456", "label": 0}]
    table = pd.DataFrame(rows).set_index("id")
    table.text.to_csv("posts.csv")
    label(table, "--random-share", 0.5, most=60)
    records = list(map(json.loads, Path("posts.verdicts.jsonl").read_text().splitlines()))
    assert {record["revenge_ml_verdict"] for record in records} == {1}
    found = estimate().iloc[0]
    assert found.estimate == pytest.approx(table.label.mean(), abs=0.08)
    drawn = sum(record["chosen"] == "random" for record in records)
    assert f"{drawn} texts were drawn at random" in Path("out/methods.md").read_text()
    assert "never draws texts that have no score (1)" in estimate.said
    unread = table.index.difference([record["id"] for record in records]).drop("digits")
    table.drop(unread[0]).text.to_csv("posts.csv")
    assert estimate().estimate.notna().all()
    pd.DataFrame(sample).set_index("id").text.to_csv("posts.csv")
    assert estimate().estimate.isna().all()


def test_a_model_that_learned_from_the_sample_does_not_judge_it(run, sample, label, estimate):
    table = pd.DataFrame(sample).set_index("id")
    table.text.to_csv("posts.csv")
    label(table, "--sample", 70)
    by_scan = estimate().iloc[0]
    given = "dataset=custom", "dataset.path=posts.csv", "dataset.labels=posts.verdicts.jsonl"
    trained = run(*given, "features=tfidf", "dataset.min_words=1")
    by_model = estimate("--model", trained["run_id"]).iloc[0]
    assert "may have learned from texts of the sample" in estimate.said
    assert list(by_model[["estimate", "low", "high"]]) == list(by_scan[["estimate", "low", "high"]])
    others = table.drop(pd.read_csv(trained["folder"] / "predictions.csv").id)
    others.text.to_csv("others.csv")
    label(others, "--sample", 30, path="others.csv")
    estimate("--model", trained["run_id"], path="others.csv")
    assert "may have learned" not in estimate.said
