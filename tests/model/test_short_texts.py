"""A model of long texts, given short ones. All texts are model-written."""

from dataclasses import replace

import mlflow.pyfunc
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from revenge_ml import load_model
from revenge_ml.corpus import documents_from
from revenge_ml.evaluation import evaluate
from revenge_ml.model import explain_highest
from revenge_ml.settings import Settings
from revenge_ml.tracking import save_model
from revenge_ml.training import load_study

LINE = "The train to the coast leaves early"


@pytest.fixture(scope="module", params=["logistic", "gradient_boosting"])
def trained(request, sample, tmp_path_factory):
    """Only the controls end in one phrase, so a plain classifier flags any text that lacks it."""
    folder = tmp_path_factory.mktemp("long")
    stories = pd.DataFrame(sample[::2])
    stories.loc[stories.label == 0, "text"] += " Anyway, thanks for listening, lovely people." * 3
    stories.to_csv(folder / "stories.csv", index=False)
    settings = Settings(
        dataset={"name": "custom", "path": folder / "stories.csv", "min_words": 1},
        features={"name": "tfidf"},
        model={"name": request.param} | ({"C": 100} if request.param == "logistic" else {}),
        tune={"name": "none", "folds": 2},
        cv={"name": "holdout"},
        identity_check=0,
    )
    detector = evaluate(load_study(settings)).detector
    save_model(detector, settings.vectors, "", "0", folder / "model")
    return detector, folder / "model"


def scores(detector, texts):
    return np.array([score for _, score in detector.score(documents_from(texts, 1))])


def test_a_text_far_shorter_than_any_in_training_gets_a_status(trained):
    _, folder = trained
    for model in (load_model(folder), mlflow.pyfunc.load_model(str(folder))):
        predicted = model.predict(pd.DataFrame({"text": [LINE]}))
        assert predicted.status[0] == "too_short"
        assert predicted.flagged[0] == 0


def test_min_words_lets_it_be_scored_and_it_is_not_flagged(trained, cli, store):
    detector, folder = trained
    pd.DataFrame({"text": [LINE]}).to_csv("in.csv")
    for flags, status in (([], "too_short"), (["--min-words", 1], "ok")):
        outcome = cli("score", "in.csv", "--model", folder, "-o", "out.csv", *flags)
        assert outcome.code == (status != "ok")  # to score nothing is an error
        scored = pd.read_csv("out.csv")
        assert scored.status[0] == status
        assert scored.flagged[0] == 0
    assert scored.score[0] == pytest.approx(scores(detector, [LINE])[0], rel=1e-4)


def test_no_terms_start_under_the_threshold_and_the_explanation_adds_up(trained):
    detector, _ = trained
    (explained,), _ = explain_highest(detector, documents_from([LINE], 1), 1, workers=1)
    assert expit(explained.start) < detector.rule.threshold
    pushes = sum(part.push for part in explained.parts)
    assert explained.start + pushes == pytest.approx(explained.log_odds)


def test_texts_like_those_of_training_score_as_the_classifier_alone_says(trained, sample):
    detector, _ = trained
    plain = replace(detector, rule=replace(detector.rule, few_terms=None))
    unseen = [row["text"] for row in sample[1::2]]
    assert scores(detector, unseen).tolist() == scores(plain, unseen).tolist()
    assert scores(plain, [LINE])[0] > detector.rule.threshold
