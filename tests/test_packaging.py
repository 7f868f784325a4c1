import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest

from revenge_ml import scan
from revenge_ml.scanning import NEWEST
from revenge_ml.tracking.history import experiment_runs

ROOT = Path(__file__).resolve().parents[1]


def test_every_name_that_a_package_offers_is_there_and_is_not_hidden_by_a_module():
    for file in (ROOT / "src" / "revenge_ml").glob("*/__init__.py"):
        package = import_module(f"revenge_ml.{file.parent.name}")
        for name in getattr(package, "__all__", ()):
            assert not (file.parent / f"{name}.py").exists()
            assert getattr(package, name) is not None


def test_help_imports_nothing_heavy():
    script = "import sys, revenge_ml.cli.main; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"sklearn", "pandas", "mlflow", "gensim", "spacy"} & set(loaded)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder that holds the built wheel, unpacked."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", str(folder)]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    shutil.unpack_archive(next(folder.glob("*.whl")), folder / "site", "zip")
    return folder / "site"


@pytest.mark.slow
def test_the_built_wheel_says_that_it_has_types(site):
    assert (site / "revenge_ml" / "py.typed").is_file()


@pytest.mark.slow
def test_the_built_wheel_scans_with_the_taught_reader_and_without_pytorch(site, store):
    text = "Priya binned my seedlings, so I hid her trowel for the whole summer."
    Path("note.txt").write_text(text)
    script = (
        "import sys, revenge_ml.cli.main as cli, revenge_ml.locations as at\n"
        "try: cli.main()\n"
        "finally: print(at.shipped('readers'), {'torch', 'transformers'} & set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "scan", "note.txt", "-o", "out.csv"],
        env=os.environ | {"PYTHONPATH": str(site), "REVENGE_ML_CACHE": str(store / "cache")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    readers = site / "revenge_ml" / "_shipped" / "readers"
    assert done.stdout.endswith(f"{readers} set()\n")
    assert {file.stem for file in readers.glob("*.npz")} >= set(NEWEST.values())
    (row,) = pd.read_csv("out.csv").itertuples()
    assert (row.reader, row.score) == ("fast-1", scan([text]).score[0])


@pytest.mark.slow
def test_the_built_wheel_runs_outside_the_checkout(site, store):
    script = (
        "import revenge_ml.cli.main as cli, revenge_ml.locations as at\n"
        "print(at.shipped('conf'), at.shipped('lexicons'), at.shipped('experiments'))\n"
        "cli.main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "reproduce", "analysis2", "tune=none", "cv=holdout"],
        env=os.environ | {"PYTHONPATH": str(site)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.count(str(site)) == 3
    assert [run.status for run in experiment_runs()] == ["FINISHED"] * 2


@pytest.mark.slow
def test_mlflow_run_adopts_the_projects_run(store):
    for name in ("MLproject", "python_env.yaml"):
        shutil.copy(ROOT / name, store)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = ["mlflow", "run", ".", "--env-manager", "local", "-P", "tune=none", "-P", "model=lda"]
    command += ["-P", "features=length", "-P", "cv=holdout"]
    done = subprocess.run(command, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    (run,) = experiment_runs()
    assert (run.status, run.params["model"]) == ("FINISHED", "lda")
    assert run.tags["mlflow.project.entryPoint"] == "main"
    assert run.model_id
