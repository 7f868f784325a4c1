"""One study by commands and from Python."""

import json
import os
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hydra import initialize_config_dir
from hydra.core.global_hydra import GlobalHydra

from revenge_ml import UserError, evaluate, explain, load_model, prevalence, read, tracking, train
from revenge_ml.review import jobs
from revenge_ml.review.session import Answer
from revenge_ml.tracking import registry

QUICK = ["tune=none", "cv.folds=3", "workers=1", "identity_check=0"]


@pytest.fixture
def verdicts(cli, posts, monkeypatch):
    """The file of ``review --sample``, with the sample's labels in place of a coder."""
    labels = posts.set_index("id").label

    def answer(session, *_):
        while text := session.next(blind=True):
            session.judge(Answer(key=text["key"], verdict=("no", "yes")[labels[text["id"]]]))

    monkeypatch.setattr(jobs, "serve", answer)
    monkeypatch.setattr("os.fsync", lambda _: None)
    assert cli("review", "posts.csv", "--sample=60", "--by=forum", "--workers=1").code == 0
    return "posts.verdicts.jsonl"


@pytest.fixture
def scored(posts):
    """The posts with made-up scores, so that no reader is needed."""
    return posts.assign(score=np.random.default_rng(0).random(len(posts)))


def written(folder, name):
    return pd.read_csv(Path(folder, name))


def test_a_study_gives_the_same_figures_both_ways(cli, run, verdicts, monkeypatch):
    table = read("posts.csv")
    flags = ["--labels", verdicts, "--by=forum", "--over=month", "--workers=1"]
    assert cli("prevalence", "posts.csv", *flags, "-o", "shares").code == 0
    shares = prevalence(table, verdicts, "forum", "month", workers=1)
    assert shares.corrected
    for name, ours in (("prevalence", shares.shares), ("differences", shares.differences)):
        pd.testing.assert_frame_equal(written("shares", f"{name}.csv"), ours, check_dtype=False)
    assert "random sample of 60 distinct texts" in cli("methods", shares.run_id).out

    data = ["dataset=custom", "dataset.path=posts.csv", f"dataset.labels={verdicts}"]
    by_command = run(*data, "features=dimensions")
    model = train(table, "dimensions", overrides=QUICK, labels=verdicts)
    assert model.metrics == by_command["metrics"]
    assert model.predictions.id.tolist() == table.id[model.predictions.index].tolist()
    assert len(model.predictions) + len(model.skipped) == len(table)

    flags = ["--model", by_command["run_id"], "--by=forum", "--identity-check=0", "--workers=1"]
    assert cli("evaluate", "posts.csv", *flags, "-o", "tested").code == 0
    tested = evaluate(table, model, by="forum", identity_check=0, workers=1)
    assert tested.metrics == json.loads(Path("tested/result.json").read_text())["metrics"]
    assert set(tested.predictions.index) == set(model.skipped.index)
    pd.testing.assert_frame_equal(written("tested", "by_forum.csv"), tested.by["forum"])
    assert (
        tracking.find_run(tested.run_id, [tracking.EVALUATION]).tags[tracking.EVALUATED]
        == model.run_id
    )

    monkeypatch.setattr(registry, "check_reload", lambda folder: None)
    assert (promoted := cli("promote", model.run_id)).code == 0, promoted.err
    assert "logistic regression" in cli("methods", model.run_id).out
    champion = load_model()
    assert champion.run_id == model.run_id
    assert champion.metrics["auc"] == model.metrics["auc"]

    explained = explain(table[:3], top=2, workers=1)
    np.testing.assert_allclose(explained.scores.score, model.predict(table[:3]).score)
    odds = explained.parts.push.groupby(level=0).sum()
    np.testing.assert_allclose(1 / (1 + np.exp(-odds)), explained.scores.score[odds.index])
    assert len(odds) == 2
    for result in (shares, tested):
        assert "&lt;b&gt;Gärten" in result._repr_html_()
        assert "<b>Gärten" not in result._repr_html_()
        assert "Pay $back$" in repr(result)
    assert f"{model.metrics['auc']:.2f} [" in repr(model)


def test_authors_are_merged_as_in_a_run_and_then_name_the_results(run, posts):
    data = ["dataset=custom", "dataset.path=posts.csv", "dataset.author_column=writer_of_two"]
    model = train(posts, "length", "lda", QUICK, author_column="writer_of_two")
    assert model.metrics == run(*data, "features=length", "model=lda")["metrics"]
    assert sorted(model.predictions.index) == sorted(set(posts.writer_of_two))


def test_no_text_reaches_the_store_or_the_disk_even_from_the_index(posts, store, monkeypatch):
    Path("posts.csv").unlink()
    (store / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(store / "temporary"))
    monkeypatch.setenv("REVENGE_ML_CACHE", str(store / "cache"))
    table = posts[["label", "forum"]].assign(text="Quillfeather marmalade. " + posts.text)
    table = table.set_axis(list(table.text)).assign(score=np.linspace(0, 1, len(table)))

    def files_with_text():
        files = (path for path in store.rglob("*") if path.is_file())
        return [path for path in files if b"uillfeather marmalade" in path.read_bytes()]

    def log_files(run, files, real=tracking.TrackedRun.log_files):
        assert not files_with_text()  # not even for a while
        real(run, files)

    monkeypatch.setattr(tracking.TrackedRun, "log_files", log_files)
    model = train(table[::2], "length", overrides=QUICK)
    evaluate(table, model, identity_check=0, workers=1)
    prevalence(table, table.label, "forum", random_sample=True, score_column="score")
    assert not files_with_text()
    assert len(list(store.glob("mlartifacts/**/predictions.csv"))) == 2


def test_evaluate_keeps_any_index_and_labels_follow_it(posts, odd_index):
    table = odd_index(posts[::4].drop(columns="id"))
    labels = table.label.astype("Int64").mask(np.arange(len(table)) == 1)
    result = evaluate(table.drop(columns="label"), "scan", labels=labels, identity_check=0)
    kept = labels.dropna()
    pd.testing.assert_index_equal(result.predictions.index, kept.index)
    assert result.predictions.label.tolist() == kept.tolist()
    assert result.predictions.id.tolist() == list(kept.index)
    assert result.skipped.status.to_dict() == {table.index[1]: "unlabelled"}


def test_every_form_of_labels_gives_the_commands_estimate(cli, scored):
    drawn = scored.sample(40, random_state=0)
    scored.to_csv("posts.csv", index=False)
    drawn[["id", "label"]].to_csv("labels.csv", index=False)
    flags = ["--labels=labels.csv", "--random-sample", "--score-column=score", "-o", "out"]
    assert cli("prevalence", "posts.csv", *flags).code == 0
    expected, table = written("out", "prevalence.csv").estimate[0], scored.drop(columns="label")
    for given, labels in [
        (table, "labels.csv"),
        (table, drawn.label),
        (table, drawn[["id", "label"]].reset_index(drop=True)),
        (table, drawn.set_index("id").label),
        (table.set_index("id"), drawn.set_index("id").label),
        (table.drop(columns="text"), drawn.label),
        (table.assign(code=drawn.label), "code"),
        # With no column of ids, an id is a value of the index, which starts at 0.
        (table.drop(columns="id"), pd.DataFrame({"id": drawn.index, "label": drawn.label.array})),
    ]:
        result = prevalence(given, labels, random_sample=True, score_column="score")
        assert result.shares.estimate[0] == pytest.approx(expected, abs=1e-9)
        assert result.shares.labelled[0] == 40


def test_labels_count_only_if_they_are_said_to_be_random_and_nothing_shows_otherwise(scored):
    options = {"score_column": "score", "random_sample": True}
    with pytest.raises(UserError, match=r"only a random sample.*argument: random_sample"):
        prevalence(scored, scored.label, score_column="score")
    with pytest.raises(UserError, match="did not all have the same chance"):
        prevalence(scored.assign(chosen="ranked"), "label", **options)
    highest = prevalence(scored, scored.nlargest(25, "score").label, **options)
    assert "score too high or too low for a random sample" in highest._repr_html_()


def test_with_no_labels_every_view_says_uncorrected(scored, caplog):
    result = prevalence(scored, by="forum", score_column="score")
    assert not result.corrected
    assert result.shares.estimate.isna().all()
    assert result.shares.uncorrected[0] == (scored.score >= 0.5).mean()
    for view in (repr(result), result._repr_html_(), caplog.text):
        assert "Do not report them" in " ".join(view.split())
    assert "UNCORRECTED" in result.figure.get_suptitle()
    assert result.figure._repr_png_().startswith(b"\x89PNG")


def test_rows_that_read_filtered_are_no_part_of_the_population(scored):
    scored.assign(gender=np.where(scored.index < 30, "f", "m")).to_csv("posts.csv", index=False)
    assert prevalence(read("posts.csv", gender="f"), score_column="score").shares.texts[0] == 30


def test_the_quotations_of_one_column_are_not_cut_from_another(posts):
    table = posts[::4].assign(title=posts.text, text="Tea?", quoted_at="0-4 of 4")
    marked, plain = (
        evaluate(given, "scan", text_column="title", identity_check=0).predictions.score
        for given in (table, table.drop(columns="quoted_at"))
    )
    assert marked.tolist() == plain.tolist()


def test_labels_that_could_go_to_the_wrong_rows_are_refused(posts):
    bare = posts[["text"]]
    posts[["id", "label"]].to_csv("labels.csv", index=False)
    for table, labels, message in [
        (bare, "labels.csv", "no column of ids"),
        (bare[:10], posts.label[5:15], "5 of the 10 labels are for no row"),
        (bare.set_axis(bare.index // 2), posts.label[:10], "index repeats"),
        (bare, "lable" * 99, "no column of the table"),
    ]:
        with pytest.raises(UserError, match=message):
            evaluate(table, "scan", labels=labels)


def test_labels_whose_index_may_have_been_reset_get_a_warning(scored, caplog):
    drawn = scored.label.sample(40, random_state=0)
    for labels, is_warned in ((drawn, False), (drawn.reset_index(drop=True), True)):
        prevalence(scored, labels, random_sample=True, score_column="score")
        assert ("first 40 rows" in caplog.text) == is_warned


def test_train_leaves_the_callers_hydra_and_environment_alone(posts, store, monkeypatch):
    monkeypatch.delenv("REVENGE_ML_STUDIES", raising=False)
    with initialize_config_dir(str(store), version_base="1.3"):
        with pytest.raises(UserError, match="Choose from"):
            train(posts, "nonsense", overrides=["tune.storage=sqlite:///studies.db"])
        assert str(store) in str(GlobalHydra.instance().config_loader().get_search_path())
    assert "REVENGE_ML_STUDIES" not in os.environ
