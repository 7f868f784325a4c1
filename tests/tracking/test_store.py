"""A store that is moved, outlives its MLflow, or is changed from within MLflow."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest
from alembic import command
from mlflow import MlflowClient
from mlflow.store.db.utils import _get_alembic_config
from sqlalchemy import make_url

from revenge_ml.cli.config import compose_settings
from revenge_ml.tracking import registry, schema
from revenge_ml.tracking.address import database_file, sqlite_uri, tracking_uri
from revenge_ml.tracking.history import find_run, finished_runs
from revenge_ml.tracking.model_places import stored_beside
from revenge_ml.tracking.store import connect
from revenge_ml.workflows.experiment import run_experiment

QUICK = ("tune=none", "cv.folds=3", "workers=1", "identity_check=0")
ODD = "étude 100%41 #1 ?a=b"


@pytest.fixture(scope="module")
def made(tmp_path_factory, empty_store, custom):
    folder = tmp_path_factory.mktemp("original")
    shutil.copy(empty_store, folder / "mlflow.db")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MLFLOW_TRACKING_URI", sqlite_uri(folder / "mlflow.db"))
        return folder, {
            name: run_experiment(
                compose_settings([*QUICK, *custom, f"features={name}"]), folder / name
            )
            for name in ("tfidf", "length")
        }


@pytest.fixture
def runs(made, tmp_path, monkeypatch):
    """A copy of the project in a folder with an odd name, whose original is still there."""
    monkeypatch.chdir(shutil.copytree(made[0], tmp_path / ODD))
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)
    return made[1]


@pytest.fixture
def no_reload(monkeypatch):
    monkeypatch.setattr(registry, "check_reload", lambda folder: None)


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.slow
def test_a_copy_and_then_its_move_work_on_their_own_files(cli, runs, made, table, monkeypatch):
    before = files(made[0])
    assert cli("run", *QUICK, "features=length").code == 0
    assert Path("mlartifacts", finished_runs()[0].id, "artifacts", "roc.png").is_file()
    assert cli("promote", runs["tfidf"]).code == 0
    assert files(made[0]) == before
    monkeypatch.chdir(Path.cwd().rename(Path.cwd().with_name("renamed")))
    assert cli("score", table, "-o", "scores.csv").code == 0
    assert "Paired difference" in cli("compare").out
    with closing(sqlite3.connect("mlflow.db")) as store:
        addresses = [row for row in store.iterdump() if "/mlartifacts" in row]
    assert len(addresses) == 9  # two experiments, three runs, three models and a version
    assert all("/renamed/mlartifacts" in row for row in addresses)


def test_an_experiment_that_keeps_its_files_elsewhere_is_left_alone(runs, tmp_path):
    (elsewhere := tmp_path / "shared" / "mlartifacts").mkdir(parents=True)
    id = connect().create_experiment("theirs", elsewhere.as_uri())
    assert connect().get_experiment(id).artifact_location == elsewhere.as_uri()


@pytest.mark.parametrize("escaped", [True, False])
def test_an_address_may_name_the_folder_with_or_without_escapes(runs, monkeypatch, escaped):
    path = Path("mlflow.db").absolute()
    monkeypatch.setenv("MLFLOW_TRACKING_URI", sqlite_uri(path) if escaped else f"sqlite:///{path}")
    assert (database_file(), len(finished_runs())) == (path, 2)


@pytest.mark.parametrize("name", ["my runs.db", "my%20runs.db"])
def test_a_new_store_is_made_where_it_is_then_looked_for(tmp_path, monkeypatch, name):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{tmp_path / name}")
    assert database_file() == Path(make_url(tracking_uri()).database) == tmp_path / "my runs.db"


def schema_version(path):
    with closing(sqlite3.connect(path)) as store:
        return store.execute("SELECT version_num FROM alembic_version").fetchone()[0]


@pytest.mark.slow
def test_an_older_schema_is_named_and_is_upgraded_only_after_a_backup(cli, runs, monkeypatch):
    newest = schema_version("mlflow.db")
    command.downgrade(_get_alembic_config(sqlite_uri(database_file())), "-1")
    older, before = schema_version("mlflow.db"), Path("mlflow.db").read_bytes()
    for arguments in (["compare"], ["run", *QUICK]):
        error = cli(*arguments).err
        assert "older MLflow" in error
        assert "revenge-ml migrate" in error
        assert "disk" not in error
    with monkeypatch.context() as patch:
        failed = subprocess.CompletedProcess([], 1, "", "It broke")
        patch.setattr(schema.subprocess, "run", lambda *_, **__: failed)
        assert "It broke. The store is unchanged" in cli("migrate").err
    assert Path("mlflow.db").read_bytes() == before
    assert "Upgraded" in cli("migrate").out
    (backup,) = Path().glob("*.backup")
    assert (schema_version(backup), schema_version("mlflow.db")) == (older, newest)
    assert len(finished_runs()) == 2
    assert "up to date" in cli("migrate").out


def test_a_newer_schema_asks_for_a_newer_mlflow(cli, runs):
    with closing(sqlite3.connect("mlflow.db")) as store, store:
        store.execute("UPDATE alembic_version SET version_num = 'ffffffffffff'")
    assert all("--upgrade mlflow" in cli(name).err for name in ("compare", "migrate"))


def test_an_experiment_made_in_the_ui_takes_runs(cli, runs, table):
    id = connect().create_experiment("by hand", "mlflow-artifacts:/7")
    assert cli("run", *QUICK, "features=length", "experiment_name=by hand").code == 0
    run = finished_runs()[0]
    assert Path("mlartifacts", "7", run.id, "artifacts", "result.json").is_file()
    assert cli("score", table, "--model", run.id, "-o", "scores.csv").code == 0
    assert connect().get_experiment(id).artifact_location == "mlflow-artifacts:/7"


def collect(run_id):
    """What ``mlflow gc`` does."""
    (client := connect()).delete_run(run_id)
    client._tracking_client.store._hard_delete_run(run_id)
    shutil.rmtree(Path("mlartifacts", run_id))


@pytest.mark.parametrize(
    ("first", "second", "code"), [("length", "tfidf", 0), ("tfidf", "length", 1)]
)
def test_a_champion_whose_run_was_collected_scores_and_is_still_to_be_beaten(
    cli, runs, no_reload, table, first, second, code
):
    cli("promote", runs[first], "--force")
    collect(runs[first])
    assert cli("score", table, "-o", "scores.csv").code == 0
    outcome = cli("promote", runs[second], "--floor", "auc=0")
    assert (outcome.code, "worse than the champion" in outcome.err) == (code, bool(code))


@pytest.mark.parametrize("source", ["runs:/{0.id}/model", "models:/{0.model_id}"])
def test_a_model_registered_in_mlflow_is_a_champion_like_any(cli, runs, no_reload, table, source):
    (client := connect()).create_registered_model("revenge-ml")
    run = find_run(runs["tfidf"])
    client.create_model_version("revenge-ml", source.format(run), run.id)
    client.set_registered_model_alias("revenge-ml", "champion", "1")
    assert cli("score", table, "-o", "scores.csv").code == 0
    assert "worse than the champion" in cli("promote", runs["length"], "--floor", "auc=0").err


def test_a_champion_of_another_program_is_refused_and_can_be_replaced(cli, runs, no_reload, table):
    Path("foreign").mkdir()
    Path("foreign", "MLmodel").write_text("flavors: {}")
    (client := connect()).create_registered_model("revenge-ml")
    client.create_model_version("revenge-ml", Path("foreign").absolute().as_uri())
    client.set_registered_model_alias("revenge-ml", "champion", "1")
    assert "is not a revenge-ml model" in cli("score", table, "-o", "scores.csv").err
    assert "now version 2" in cli("promote", runs["tfidf"]).out


def test_a_champion_whose_files_are_lost_is_replaced_only_by_force(cli, runs, no_reload):
    cli("promote", runs["length"], "--force")
    shutil.rmtree(Path("mlartifacts", "models", find_run(runs["length"]).model_id))
    collect(runs["length"])
    assert "could not be compared" in cli("promote", runs["tfidf"]).err
    assert "now version 2" in cli("promote", runs["tfidf"], "--force").out


def test_every_page_of_a_search_is_read(cli, runs, no_reload, monkeypatch):
    for name in ("tfidf", "length"):
        cli("promote", runs[name], "--force")
    connect().create_experiment("newer, and so on the first page")
    for name in ("search_experiments", "search_runs", "search_model_versions"):
        real = getattr(MlflowClient, name)
        monkeypatch.setattr(
            MlflowClient, name, lambda *a, real=real, **k: real(*a, **k | {"max_results": 1})
        )
    assert len(finished_runs()) == 2
    assert "back at version 1" in cli("rollback").out


def test_the_quick_way_to_a_model_finds_what_mlflow_does(cli, runs, no_reload):
    for name in ("tfidf", "length"):
        cli("promote", runs[name], "--force")
    for uri, name in (("revenge-ml@champion", "length"), ("revenge-ml/1", "tfidf")):
        assert stored_beside(f"models:/{uri}").parent.name == find_run(runs[name]).model_id
    connect().delete_model_version("revenge-ml", "2")
    assert not any(stored_beside(f"models:/revenge-ml{end}") for end in ("@champion", "/2", "@no"))


def test_scoring_imports_no_library_of_training(cli, runs, no_reload, table):
    cli("promote", runs["length"], "--force")
    script = "import sys, revenge_ml.cli.main as cli\ntry: cli.main()\nfinally: print(*sys.modules)"

    def loaded(*arguments):
        command = [sys.executable, "-c", script, *map(str, arguments)]
        return set(subprocess.run(command, capture_output=True, text=True).stdout.split())

    assert not {"mlflow", "sklearn", "gensim", "torch"} & loaded("score", table, "-o", "scores.csv")
    assert len(pd.read_csv("scores.csv")) == 168
    assert "numpy" not in loaded("score", "absent.csv", "-o", "scores.csv")
    assert "mlflow" not in loaded("run", "dataset=custom", "dataset.path=absent.csv")
