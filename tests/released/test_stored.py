"""What users stored with ed2a809 still opens. Never make these fixtures again.

``project.zip`` is a working folder: two runs on the sample, both promoted, their Optuna studies,
a folder of parts, a pickled ``ThemeScorer``, and what three commands wrote there.
"""

import json
import pickle
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import mlflow.pyfunc
import optuna
import pandas as pd
import pytest

from revenge_ml import load_model
from revenge_ml.cluster.scoring import score_shards
from revenge_ml.cluster.tasks import Cluster
from revenge_ml.corpus.reading import read
from revenge_ml.settings import ScanOptions
from revenge_ml.settings.reading import ReadOptions
from revenge_ml.tracking.history import finished_runs
from revenge_ml.training.trial_store import open_storage
from revenge_ml.workflows import load_scorer

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "models" / "expected.json").read_text())
CHAMPION = "models:/revenge-ml@champion"


@pytest.fixture
def project(tmp_path, monkeypatch):
    shutil.unpack_archive(HERE / "project.zip", tmp_path)
    monkeypatch.chdir(tmp_path)
    for name in ("mlflow", "studies"):
        with closing(sqlite3.connect(f"{name}.db")) as database:
            dump = Path(f"{name}.sql").read_text()
            database.executescript(dump.replace("{PROJECT}", "/where/it/was/made"))
    return tmp_path


@pytest.mark.parametrize("name", EXPECTED["scores"])
def test_a_model_of_every_feature_set_scores_as_it_did(name, monkeypatch):
    monkeypatch.chdir(HERE / "models")
    predicted = load_model(name).predict([EXPECTED["text"]])
    assert predicted.score[0] == pytest.approx(EXPECTED["scores"][name], rel=1e-4)
    served = mlflow.pyfunc.load_model(name)
    assert served.predict(pd.DataFrame({"text": [EXPECTED["text"]]})).equals(predicted)


def test_a_store_gives_the_same_tables_and_rolls_back(project, cli):
    for command in (["compare"], ["score", "texts.jsonl"], ["themes", "texts.jsonl"]):
        assert cli(*command, "-o", "now.csv").code == 0
        then = pd.read_csv(f"{command[0]}.csv")
        pd.testing.assert_frame_equal(pd.read_csv("now.csv"), then, rtol=1e-4)
    assert "back at version 1" in cli("rollback").out
    assert load_model().predict([EXPECTED["text"]]).status[0] == "ok"


def test_a_new_run_of_the_same_settings_is_known_as_the_same_recipe(project, cli):
    (old,) = (run for run in finished_runs() if run.params["features"] == "length")
    settings = ["features=length", "tune=none", "cv.folds=3", "workers=1", "identity_check=0"]
    assert cli("run", *settings).code == 0
    new = finished_runs()[0]
    assert new.id != old.id
    for tag in ("recipe_fingerprint", "dataset_fingerprint"):
        assert new.tags[tag] == old.tags[tag]
    added = {"dataset.quotes", "dataset.repair"}
    assert new.params.keys() == old.params.keys() - {"tune.storage"} | added
    assert new.metrics.keys() == old.metrics.keys()
    # The intervals of so few positives were too narrow then.
    figures = {
        key: value for key, value in old.metrics.items() if not key.endswith(("_low", "_high"))
    }
    assert {key: new.metrics[key] for key in figures} == pytest.approx(figures)


def test_stored_studies_open_with_their_trials(project):
    studies = optuna.get_all_study_summaries(open_storage(f"sqlite:///{project}/studies.db"))
    assert [study.n_trials for study in studies] == [2] * 4


def test_a_folder_of_parts_is_found_complete(project):
    (part,) = Path("parts").glob("part-*")
    reading, before = read(Path("texts.jsonl"), ReadOptions()), part.read_bytes()
    # A cluster is joined only for a missing part, and this one cannot be.
    scorer = load_scorer(CHAMPION, ScanOptions())
    done = score_shards(Cluster("none"), scorer, reading, Path("parts"), 0.5, None)
    assert (done[0], part.read_bytes()) == ({"ok": 3}, before)


def test_a_pickled_theme_scorer_transforms_as_it_did(project):
    scorer = pickle.loads(Path("scorer.pickle").read_bytes())
    scores = scorer.transform(pd.read_json("texts.jsonl", lines=True).text)
    assert scores == pytest.approx(pd.read_csv("themes.csv")[scorer.names_].to_numpy(), rel=1e-4)
