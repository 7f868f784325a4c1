import json
import zipfile

import numpy as np
import pandas as pd
import pytest
import yaml
from sklearn.metrics import average_precision_score, f1_score, roc_auc_score

from revenge_ml.evaluation.results import evaluate
from revenge_ml.features.sets.themes import ThemeScores
from revenge_ml.settings import Settings
from revenge_ml.tracking.history import experiment_runs
from revenge_ml.tracking.store import connect
from revenge_ml.training import study as study_module
from revenge_ml.training.study import load_study


def read_predictions(result):
    return pd.read_csv(result["folder"] / "predictions.csv")


@pytest.mark.plots
def test_a_run_writes_its_results_and_logs_the_same(run):
    result = run("dataset=shooters", "tune=optuna", "tune.trials=3", launched=True)
    rows, metrics = read_predictions(result), result["metrics"]
    assert list(rows) == ["id", "label", "fold", "score", "predicted"]
    assert (len(rows), rows.id.nunique(), rows.label.sum()) == (137, 137, 17)
    assert metrics["auc"] == pytest.approx(roc_auc_score(rows.label, rows.score))
    assert metrics["average_precision"] == pytest.approx(
        average_precision_score(rows.label, rows.score)
    )
    assert metrics["f1_macro"] == pytest.approx(
        f1_score(rows.label, rows.predicted, average="macro")
    )
    assert metrics["auc_low"] < metrics["auc"] < metrics["auc_high"]
    assert [caution["code"] for caution in result["cautions"]] == ["sample-data", "few-positives"]
    assert len(pd.read_csv(result["folder"] / "trials.csv")) == 4 * 3

    client = connect()
    logged = client.get_run(result["run_id"])
    assert logged.info.status == "FINISHED"
    assert logged.info.run_name.startswith("SAMPLE logistic both shooters ")
    assert metrics.items() <= logged.data.metrics.items()
    assert {"dataset": "shooters", "tune.trials": "3"}.items() <= logged.data.params.items()
    assert {"tuned.class_weight", "tuned.threshold", "tuned.C"} <= set(logged.data.params)
    assert logged.data.tags["sample_data"] == "true"
    for part in ("dataset", "lexicon", "vectors"):
        assert len(logged.data.tags[f"{part}_fingerprint"]) == 16
    files = {artifact.path for artifact in client.list_artifacts(result["run_id"])}
    plots = {f"{name}.png" for name in ("roc", "precision_recall", "confusion", "reliability")}
    assert plots | {"feature_importance.png", "trials.csv", "predictions.csv"} <= files
    config = yaml.safe_load((result["folder"] / "resolved_config.yaml").read_text())
    assert Settings(**config).tune.trials == 3


@pytest.mark.parametrize("choice", ["features=both", "features=tfidf", "vectors=trained"])
def test_no_input_text_reaches_the_store(run, store, sample, tmp_path_factory, choice):
    path = tmp_path_factory.mktemp("secret") / "posts.jsonl"
    rows = [row | {"text": f"{row['text']} Marzipan zeppelin."} for row in sample[::3]]
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    run("dataset=custom", f"dataset.path={path}", choice, launched=True)
    contents = []
    for file in filter(lambda file: file.is_file(), store.rglob("*")):
        if file.suffix == ".npz":
            with zipfile.ZipFile(file) as archive:
                contents += [archive.read(name) for name in archive.namelist()]
        else:
            contents.append(file.read_bytes())
    everything = b"".join(contents).replace(b"\0", b"").lower()
    assert b"'fortran_order'" in everything  # the search does see inside the model's arrays
    for secret in ("marzipan", "zeppelin", rows[0]["text"][:30].lower()):
        assert secret.encode() not in everything


def test_shuffled_labels_stay_at_chance_even_with_smote(run):
    overrides = ["dataset=imbalanced", "model=lightgbm", "resample=smote", "tune=optuna"]
    results = [
        run(*overrides, "tune.trials=2", "dataset.shuffle_labels=true", f"seed={seed}")
        for seed in range(3)
    ]
    assert np.mean([result["metrics"]["auc"] for result in results]) == pytest.approx(0.5, abs=0.08)


@pytest.mark.slow
def test_the_figures_do_not_depend_on_the_workers(run):
    overrides = ["model=lightgbm", "resample=smote", "tune=optuna", "tune.trials=3"]
    one, two = (run(*overrides, f"workers={workers}") for workers in (1, 2))
    assert one["metrics"] == two["metrics"]
    assert read_predictions(one).equals(read_predictions(two))


def test_idf_and_vectors_are_learned_without_the_test_fold(monkeypatch):
    study = load_study(
        Settings(vectors={"name": "trained", "size": 8}, tune={"name": "none"}, cv={"folds": 2})
    )
    sizes, trained_on = [], []
    fit, train = ThemeScores.fit, study_module.train_vectors
    monkeypatch.setattr(
        ThemeScores, "fit", lambda s, x, y, groups: sizes.append(len(y)) or fit(s, x)
    )
    monkeypatch.setattr(
        study_module, "train_vectors", lambda t, *a: trained_on.append(set(t)) or train(t, *a)
    )
    rows = evaluate(study).predictions.rows
    assert sizes[:8] == [32, 32, 32, 48] * 2  # three inner folds, then the outer one
    for fold in (0, 1):
        others = {study.documents[row].text for row in rows.index[rows.fold != fold]}
        assert trained_on[fold] == others


def test_baselines_use_the_same_folds_and_length_is_called_out(run, sample, tmp_path):
    path = tmp_path / "long.jsonl"
    rows = [row | {"text": row["text"] * (1 + 2 * row["label"])} for row in sample[::2]]
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    themes, length = (
        run("dataset=custom", f"dataset.path={path}", f"features={name}")
        for name in ("paper", "length")
    )
    assert read_predictions(themes).fold.equals(read_predictions(length).fold)
    assert themes["metrics"]["length_auc"] == length["metrics"]["auc"] == 1
    assert "length-confound" in [caution["code"] for caution in themes["cautions"]]


def test_repeats_holdout_and_too_many_folds(run):
    assert read_predictions(run("cv.repeats=2")).id.value_counts().eq(2).all()
    assert read_predictions(run("cv=holdout")).label.value_counts().tolist() == [10, 10]
    fewer = run("dataset=rw", "cv.folds=20")
    assert read_predictions(fewer).fold.nunique() == 11
    assert "fewer-folds" in [caution["code"] for caution in fewer["cautions"]]


def test_the_permutation_test_tells_signal_from_none(run):
    real = run("features=avg", "dataset=imbalanced", "cv.permutations=9")
    none = run("features=length", "dataset.cut_words=120", "cv.permutations=9")
    assert real["metrics"]["permutation_p"] == 0.1
    assert none["metrics"]["permutation_p"] == 1


def test_a_failed_job_is_marked_with_its_reason_and_the_sweep_goes_on(cli, store):
    quick = ["tune=none", "cv.folds=3", "identity_check=0"]
    outcome = cli("-m", "dataset.min_words=900,100", *quick)
    assert outcome.code == 1
    assert "1 of the sweep's 2 runs failed" in outcome.err
    finished, failed = experiment_runs()
    assert (finished.status, failed.status) == ("FINISHED", "FAILED")
    assert "no usable positives" in failed.reason
    assert finished.id[:8] in outcome.out


@pytest.mark.slow
def test_a_joblib_sweep_is_grouped_and_gives_the_serial_figures(run, process):
    serial = run("model=lda")
    quick = ["tune=none", "cv.folds=3", "identity_check=0"]
    outcome = process("-m", "model=lda,knn", *quick, "hydra/launcher=joblib")
    assert outcome.code == 0, outcome.err
    *swept, _ = experiment_runs()
    (parent,) = {one.tags["mlflow.parentRunId"] for one in swept}
    assert connect().get_run(parent).info.run_name.startswith("SAMPLE sweep: model=lda,knn")
    by_model = {one.params["model"]: one for one in swept}
    assert by_model["lda"].metrics["auc"] == serial["metrics"]["auc"]
    assert by_model["knn"].name.startswith("SAMPLE knn ")
    assert by_model["knn"].id[:8] in outcome.out
    assert outcome.out.count("controls/") == 1
    assert "their plots:\n  revenge-ml ui" in outcome.out


def test_themes_writes_unscaled_scores_and_lists_what_it_left_out(cli, sample, tmp_path):
    rows = [("007", sample[0]["text"]), ("=1+1", sample[1]["text"]), ("brief", "Too short.")]
    pd.DataFrame(rows, columns=["id", "text"]).to_csv(tmp_path / "in.csv", index=False)
    outcome = cli("themes", tmp_path / "in.csv", "-o", tmp_path / "out.csv")
    scores = pd.read_csv(tmp_path / "out.csv", dtype={"id": str})
    assert scores.id.tolist() == ["007", "'=1+1"]
    assert scores.shape == (2, 23)
    assert scores.revenge_noun_avg.between(0.1, 0.6).all()
    assert "1 too_short" in outcome.err
    assert pd.read_csv(tmp_path / "out.skipped.csv").id.tolist() == ["brief"]
    again = cli("themes", tmp_path / "in.csv", "-o", tmp_path / "in.csv")
    assert again.code == 1
    assert "is also the input" in again.err
