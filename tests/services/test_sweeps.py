import json
import re
import shutil
import subprocess

import optuna
import pandas as pd
import psutil
import pytest

from revenge_ml.tracking.history import experiment_runs
from revenge_ml.tracking.store import connect

pytestmark = pytest.mark.services

SMALL = ("tune.trials=4", "cv.folds=3", "identity_check=0")


def on(ray):
    return "hydra/launcher=ray", f"hydra.launcher.ray.init.address={ray.address}"


def sweeps(lab):
    """The parent runs of this test, oldest first, each with its children."""
    client = connect()
    experiment = client.get_experiment_by_name(lab)
    query = "tags.`revenge_ml.kind` = 'sweep'"
    parents = client.search_runs([experiment.experiment_id], query) if experiment else []
    return [(one.info.status, experiment_runs(one.info.run_id)) for one in reversed(parents)]


def statuses(name):
    return sorted(run.status for _, runs in sweeps(name) for run in runs)


def files_with(secret, *folders):
    files = [path for folder in folders for path in folder.rglob("*") if path.is_file()]
    assert files
    return [path for path in files if secret.encode() in path.read_bytes()]


def test_a_sweep_on_ray_is_the_local_sweep_and_its_model_reaches_a_colleague(
    lab, ray, server, postgres, password, process, cli, table, request, initdb
):
    shutil.copy(table, "stories.jsonl")
    sweep = ["-m", "dataset=custom", "dataset.path=stories.jsonl", "model=lda,logistic", *SMALL]
    assert cli(*sweep, "workers=1", "hydra.sweep.dir=here").code == 0
    stored = f"tune.storage={postgres}/studies"
    spread = process(*sweep, *on(ray), stored, "hydra.sweep.dir=there")
    assert spread.code == 0, spread.err

    (_, local), (status, remote) = sweeps(request.node.name)
    assert status == "FINISHED"
    figures = [{run.params["model"]: run.metrics for run in runs} for runs in (local, remote)]
    assert figures[0] == figures[1]
    assert set(figures[0]) == {"lda", "logistic"}
    for name in ("0/predictions.csv", "1/predictions.csv", "1/trials.csv"):
        assert (lab / "here" / name).read_text() == (lab / "there" / name).read_text()

    dump = [initdb.with_name("pg_dump"), f"{postgres}/mlflow"]
    database = subprocess.run(dump, capture_output=True, text=True, check=True).stdout
    assert "lab:***@" in database
    assert password not in database + spread.out + spread.err
    assert files_with(password, lab, server.folder, ray.folder) == []

    # The colleague has the server's address and none of the run's files.
    assert connect().get_run(remote[0].id).info.artifact_uri.startswith("mlflow-artifacts:/")
    expected = lab / "expected.csv"
    number = remote[0].tags["revenge_ml.job"]
    cli("score", table, "--model", lab / "there" / number / "model", "-o", expected)
    for name in ("here", "there"):
        shutil.rmtree(name)
    first, second = remote[0].id, remote[1].id
    for command in (["promote", first], ["promote", second, "--force"], ["rollback"]):
        outcome = cli(*command)
        assert outcome.code == 0, outcome.err
    assert process("score", table, "-o", "scores.csv").code == 0
    pd.testing.assert_frame_equal(pd.read_csv("scores.csv"), pd.read_csv(expected))
    assert "Paired difference" in cli("compare", first, second).out
    assert sorted(path.name for path in lab.iterdir()) == [
        "expected.csv",
        "scores.csv",
        "stories.jsonl",
    ]


def test_a_sweep_outlives_a_restart_of_the_server_and_the_death_of_a_worker(
    lab, ray, server, password, background, wait_until, request
):
    name = request.node.name
    sweep = background("-m", "seed=1,2,3,4", *SMALL, *on(ray))
    wait_until(lambda: "RUNNING" in statuses(name))
    running = next(run for run in sweeps(name)[0][1] if run.status == "RUNNING")
    psutil.Process(int(running.tags["revenge_ml.process"].split()[1])).kill()
    wait_until(lambda: "FINISHED" in statuses(name))
    server.stop()
    assert sweep.process.poll() is None
    server.start()
    assert sweep.process.wait(400) == 0, sweep.log.read_text()

    ((status, runs),) = sweeps(name)
    finished = [run for run in runs if run.status == "FINISHED"]
    assert (status, sorted(run.params["seed"] for run in finished)) == ("FINISHED", list("1234"))
    assert {run.status for run in runs} == {"FINISHED", "KILLED"}
    assert all(run.model_id and "auc" in run.metrics for run in finished)
    assert password not in sweep.log.read_text()


def test_a_killed_run_resumes_its_studies_from_postgresql(
    lab, postgres, background, cli, wait_until, monkeypatch
):
    settings = ["model=knn", "tune.trials=25", "cv.folds=3", "identity_check=0", "workers=1"]
    assert cli(*settings, "hydra.run.dir=unbroken").code == 0
    monkeypatch.setenv("REVENGE_ML_STUDIES", f"{postgres}/studies")
    storage = optuna.storages.RDBStorage(f"{postgres}/studies")

    def stored():
        studies = [one for one in storage.get_all_studies() if one.study_name.startswith("knn")]
        return sum(storage.get_n_trials(one._study_id) for one in studies)

    first = background(*settings)
    wait_until(lambda: stored() >= 10)
    first.stop()
    before = stored()
    resumed = cli(*settings, "hydra.run.dir=resumed")
    assert 10 <= int(re.search(r"Took (\d+) finished", resumed.err)[1]) == before < 100
    assert stored() == 100  # three folds and the final model
    for name in ("predictions.csv", "trials.csv", "tuned.csv"):
        assert (lab / "resumed" / name).read_text() == (lab / "unbroken" / name).read_text()


def test_a_sweep_starts_its_own_ray_and_a_failed_job_does_not_stop_the_rest(store, process, table):
    paths = f"dataset.path={table},missing.csv"
    outcome = process("-m", "hydra/launcher=ray", "dataset=custom", paths, *SMALL)
    assert outcome.code == 1
    assert "missing.csv does not exist" in outcome.err
    assert "1 of the sweep's 2 runs failed" in outcome.err
    assert "Traceback" not in outcome.err
    assert sorted(run.status for run in experiment_runs()) == ["FAILED", "FINISHED"]
    (result,) = store.glob("multirun/*/*/0/result.json")
    assert json.loads(result.read_text())["metrics"]["documents"] == 168
