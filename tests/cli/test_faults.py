import errno
import os
import signal
import socket
import subprocess
import sys

import psutil
import pytest
from mlflow import MlflowClient

from revenge_ml import load_model
from revenge_ml.errors import UserError
from revenge_ml.output import write_csv
from revenge_ml.tracking.history import experiment_runs
from revenge_ml.tracking.runs import tracked_run
from revenge_ml.tracking.store import connect
from revenge_ml.tracking.sweeps import SweepPlace, close_unfinished


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(("number", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
@pytest.mark.slow
def test_a_stopped_sweep_keeps_finished_runs_and_leaves_nothing_running(
    store, wait_until, number, code
):
    arguments = ["-m", "tune=none,optuna", "tune.trials=100000", "cv.folds=2", "workers=2"]
    arguments += ["features=length", "identity_check=0"]
    sweep = psutil.Popen(
        [sys.executable, "-m", "revenge_ml", *arguments],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )
    try:
        wait_until(lambda: sum("LokyProcess" in str(c.cmdline()) for c in sweep.children()) == 2)
        workers = sweep.children()
        assert [run.status for run in experiment_runs()] == ["RUNNING", "FINISHED"]
        sweep.send_signal(number)
        errors = sweep.communicate(timeout=120)[1]
        wait_until(lambda: all(map(is_gone, workers)))
    finally:
        if sweep.poll() is None:
            os.killpg(sweep.pid, signal.SIGKILL)
    assert sweep.returncode == code
    assert "Traceback" not in errors
    assert [run.status for run in experiment_runs()] == ["KILLED", "FINISHED"]
    experiment = connect().get_experiment_by_name("revenge-ml").experiment_id
    assert connect().search_runs([experiment], "attributes.status = 'RUNNING'") == []


@pytest.mark.slow
def test_eight_processes_that_start_at_once_on_a_new_store_all_get_logged(tmp_path, monkeypatch):
    # Forked after the imports, which makes the race as close as it can be, and cheap.
    script = """
import multiprocessing, sys
import mlflow.store.model_registry.sqlalchemy_store, mlflow.store.tracking.sqlalchemy_store
from revenge_ml.tracking.runs import tracked_run

def job(gate):
    gate.wait()
    with tracked_run("revenge-ml", "racer", "experiment") as run:
        run.log(params={"seed": 1}, metrics={"auc": 0.5})

context = multiprocessing.get_context("fork")
gate = context.Barrier(8)
jobs = [context.Process(target=job, args=(gate,)) for _ in range(8)]
[one.start() for one in jobs], [one.join() for one in jobs]
"""
    monkeypatch.chdir(tmp_path)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert [(run.status, run.metrics) for run in experiment_runs()] == [
        ("FINISHED", {"auc": 0.5})
    ] * 8, done.stderr


def test_an_unreachable_server_is_one_message_without_the_password(cli, store, monkeypatch):
    with socket.socket() as silent:  # ours, and never listening
        silent.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://lab:hunter2@{address}")
        outcome = cli("run", "tune=none")
    assert outcome.code == 1
    assert f"http://lab:***@{address} failed" in outcome.err
    assert "hunter2" not in outcome.err


def test_the_password_of_an_unreachable_study_storage_is_written_nowhere(cli, store):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        outcome = cli("run", f"tune.storage=postgresql://lab:hunter2@{address}/studies")
    assert outcome.code == 1
    assert "tune.storage" in outcome.err
    assert "hunter2" not in outcome.err
    assert experiment_runs()[0].params["tune.storage"] == f"postgresql://lab:***@{address}/studies"
    files = [path for path in store.rglob("*") if path.is_file()]
    assert {"overrides.yaml", "resolved_config.yaml"} <= {path.name for path in files}
    assert [path for path in files if b"hunter2" in path.read_bytes()] == []


def test_studies_are_refused_a_place_in_mlflows_own_database(cli, store):
    outcome = cli("run", f"tune.storage=sqlite:///{store}/mlflow.db")
    assert "Give tune.storage one of its own" in outcome.err
    assert [run.status for run in experiment_runs()] == ["FAILED"]


def test_a_job_that_is_started_again_knows_whether_it_had_finished(store):
    with tracked_run("revenge-ml", "sweep", "sweep") as parent, close_unfinished(parent.id):
        finished, lost = (SweepPlace(parent.id, number, []) for number in (0, 1))
        with tracked_run("revenge-ml", "finished", "experiment", finished.tags):
            pass
        orphan = parent.client.create_run(parent.experiment, tags=lost.tags).info.run_id
        assert finished.is_done()
        assert not lost.is_done()
    assert parent.client.get_run(orphan).info.status == "KILLED"


def test_results_survive_a_store_that_fills_up_at_the_end(cli, store, monkeypatch, sample):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(MlflowClient, "log_model_artifacts", full)
    outcome = cli("run", "tune=none", "cv.folds=3", "identity_check=0", "hydra.run.dir=kept")
    assert outcome.code == 1
    assert "No space left on device" in outcome.err
    assert f"safe in {store / 'kept'}" in outcome.err
    assert (store / "kept" / "result.json").exists()
    assert load_model(store / "kept" / "model").predict([sample[0]["text"]]).status[0] == "ok"
    assert [run.status for run in experiment_runs()] == ["FAILED"]


@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space"), KeyboardInterrupt()])
def test_a_write_that_fails_midway_leaves_the_old_file_whole(tmp_path, fault):
    def rows():
        yield from [["new"]] * 10_000
        raise fault

    path = write_csv(tmp_path / "scores.csv", ["id"], [["old"]])
    with pytest.raises((UserError, KeyboardInterrupt)):
        write_csv(path, ["id"], rows())
    assert path.read_text() == "id\nold\n"
    assert list(tmp_path.iterdir()) == [path]


def test_a_run_finishes_without_a_cache(cli, store, monkeypatch):
    (store / "file").touch()
    monkeypatch.setenv("REVENGE_ML_CACHE", str(store / "file" / "cache"))  # not even root can write
    few = ["dataset=rw", "dataset.max_controls=12", "identity_check=2"]
    outcome = cli("run", "tune=none", "cv.folds=3", *few)
    assert outcome.code == 0
    assert outcome.err.count("Cannot write to the cache") == 1


def test_commands_that_only_read_do_not_create_a_store(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "There are no runs here" in cli("compare").err
    assert list(tmp_path.iterdir()) == []
