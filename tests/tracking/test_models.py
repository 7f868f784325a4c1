import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import get_args

import mlflow.pyfunc
import numpy as np
import pytest
from gensim.models import KeyedVectors

from revenge_ml import UserError, load_model
from revenge_ml.corpus.in_memory import documents_from
from revenge_ml.evaluation.results import evaluate
from revenge_ml.model.explanation.parts import explain_highest
from revenge_ml.settings import ModelSettings, Settings
from revenge_ml.tracking.models import save_model
from revenge_ml.training.study import load_study
from revenge_ml.vectors.choices import named_vectors

MODELS = get_args(ModelSettings.model_fields["name"].annotation)
CASES = [(model, "paper") for model in MODELS]
CASES += [("lightgbm", "tfidf"), ("knn", "both"), ("logistic", "best")]


def train(folder, **given):
    given |= {"identity_check": 0, "workers": 1}
    settings = Settings(tune={"name": "none", "folds": 2}, cv={"name": "holdout"}, **given)
    detector = evaluate(load_study(settings)).detector
    save_model(detector, settings.vectors, "card", "run", folder)
    return detector


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    root = tmp_path_factory.mktemp("models")
    return {
        root / f"{model}-{name}": train(
            root / f"{model}-{name}", model={"name": model}, features={"name": name}
        )
        for model, name in CASES
    }


@pytest.fixture(scope="module")
def texts(sample):
    return [row["text"] for row in sample[::21]]


@pytest.fixture
def copy(models, tmp_path):
    return Path(shutil.copytree(next(iter(models)), tmp_path / "copy"))


@pytest.mark.slow
def test_every_model_reloads_elsewhere_in_a_new_process_without_pickle(models, texts, tmp_path):
    moved = [str(shutil.copytree(folder, tmp_path / folder.name)) for folder in models]
    script = (
        "import json, sys, mlflow.pyfunc, pandas, pickle, revenge_ml.tracking.pyfunc\n"
        "pickle.load = pickle.loads = None\n"
        "texts = pandas.DataFrame({'text': json.load(sys.stdin)})\n"
        "scores = [mlflow.pyfunc.load_model(path).predict(texts).score for path in sys.argv[1:]]\n"
        "print(json.dumps([one.tolist() for one in scores]))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, *moved],
        input=json.dumps(texts),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    expected = [detector.predict(texts).score for detector in models.values()]
    assert np.array(json.loads(done.stdout)) == pytest.approx(np.array(expected), abs=1e-12)


def test_a_score_does_not_depend_on_the_rest_of_the_batch(models, texts):
    for detector in models.values():
        together = detector.predict([*texts, None, "Too short."])
        alone = [detector.predict([text]).score[0] for text in texts[:3]]
        assert together.score[:3].tolist() == pytest.approx(alone, abs=1e-12)
        assert together.status[-2:].tolist() == ["empty", "too_short"]
        assert together.score[-2:].isna().all()


def test_explanations_add_up_to_the_models_own_scores(models, texts):
    for detector in models.values():
        explained, others = explain_highest(detector, documents_from(texts, 100), 2, workers=1)
        scores = sorted(detector.predict(texts).score, reverse=True)
        listed = [one.score for one in explained] + [score for _, score in others]
        assert listed == pytest.approx(scores)
        for one in explained:
            assert one.start + sum(part.push for part in one.parts) == pytest.approx(one.log_odds)


def test_a_linear_models_push_is_its_weight_times_the_distance_from_the_controls(models, texts):
    detector = next(one for folder, one in models.items() if folder.name == "logistic-paper")
    ((explained,), _), rule = (
        explain_highest(detector, documents_from(texts, 100), 1, 1),
        detector.rule,
    )
    weights = rule.calibration.slope * rule.classifier.estimator.coef_[0] * rule.scaler.scale
    for part in explained.parts:
        (measure,) = part.measures
        at = detector.features.names.index(measure.name)
        assert part.push == pytest.approx(weights[at] * (measure.value - detector.controls[50, at]))
        assert all(word in explained.document.text.lower() for word in part.words)


def test_a_model_has_a_signature_and_exact_requirements(copy, texts):
    loaded = mlflow.pyfunc.load_model(str(copy))
    assert loaded.metadata.get_input_schema().input_names() == ["text"]
    assert loaded.predict({"text": texts[:2]}).status.tolist() == ["ok", "ok"]
    requirements = (copy / "requirements.txt").read_text().split()
    assert all("==" in line for line in requirements)
    assert {"revenge-ml", "scikit-learn", "spacy"} <= {r.split("==")[0] for r in requirements}


def test_a_newer_format_and_changed_files_are_refused(copy):
    data = copy / "data" / "detector"
    stored = json.loads((data / "detector.json").read_text())
    for change, message in [
        ({"format": 99}, "Upgrade revenge-ml"),
        ({"calibration": {"slope": 1, "intercept": 5}}, "does not repeat the scores"),
        ({"lexicons": None}, "damaged or incomplete"),
    ]:
        (data / "detector.json").write_text(json.dumps(stored | change))
        with pytest.raises(UserError, match=message):
            load_model(copy)


def test_a_model_written_by_numpy_2_1_opens(models, copy, texts):
    with (
        zipfile.ZipFile(copy / "data" / "detector" / "arrays.npz", "a") as archive,
        archive.open("allow_pickle.npy", "w") as member,
    ):
        np.save(member, False)
    expected = next(iter(models.values())).predict(texts).score.tolist()
    assert load_model(copy).predict(texts).score.tolist() == pytest.approx(expected)


def test_vectors_are_found_by_fingerprint_and_different_ones_refused(tmp_path, monkeypatch, texts):
    glove = named_vectors("glove").keyed
    for name, count in (("ours.bin", 30_000), ("other.bin", 29_000)):
        part = KeyedVectors(50)
        part.add_vectors(glove.index_to_key[:count], glove.vectors[:count])
        part.save_word2vec_format(str(tmp_path / name), binary=True)
    folder = tmp_path / "model"
    detector = train(folder, vectors={"name": "google_news", "path": tmp_path / "ours.bin"})
    assert sum(file.stat().st_size for file in folder.rglob("*")) < 200_000
    (tmp_path / "ours.bin").rename(tmp_path / "moved.bin")
    with monkeypatch.context() as patch:
        (project := tmp_path / "renamed project").mkdir()
        patch.chdir(project)
        shutil.copy(tmp_path / "moved.bin", "ours.bin")
        assert load_model(folder).threshold == detector.rule.threshold
    with pytest.raises(UserError, match="Set REVENGE_ML_VECTORS"):
        load_model(folder)
    monkeypatch.setenv("REVENGE_ML_VECTORS", str(tmp_path / "other.bin"))
    with pytest.raises(UserError, match="different vectors"):
        load_model(folder)
    monkeypatch.setenv("REVENGE_ML_VECTORS", str(tmp_path / "moved.bin"))
    assert load_model(folder).predict(texts).equals(detector.predict(texts))


def test_trained_vectors_travel_with_the_model(tmp_path, texts):
    detector = train(tmp_path / "model", vectors={"name": "trained", "size": 8})
    assert load_model(tmp_path / "model").predict(texts).equals(detector.predict(texts))


def test_text_that_the_vectors_barely_cover_gets_no_score(models):
    text = "The glorbish snarfle was frumbling a wuggly blicket, and it zorked the daxes. " * 10
    predicted = next(iter(models.values())).predict([text])
    assert predicted.status.tolist() == ["low_coverage"]
    assert predicted.score.isna().all()
