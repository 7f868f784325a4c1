import numpy as np
import pandas as pd
import pytest
from sklearn import metrics as reference

from revenge_ml.evaluation import Predictions
from revenge_ml.evaluation.metrics import Figures, false_alarms_per_hit, reliability, summarise
from revenge_ml.evaluation.paired import paired_difference


def table(positives=60, controls=240, shift=1.0, seed=0):
    label = np.repeat([1, 0], [positives, controls])
    score = (np.random.default_rng(seed).normal(size=len(label)) + shift * label).round(1)
    ids = [str(number) for number in range(len(label))]
    return pd.DataFrame({"id": ids, "label": label, "score": score, "predicted": 1 * (score > 1)})


def pooled(rows):
    return Predictions(rows, rows.id.astype(int).to_numpy())


@pytest.mark.parametrize("weighted", [False, True])
def test_figures_agree_with_scikit_learn(weighted):
    rows = table()
    weights = np.random.default_rng(1).integers(0, 3, len(rows)).astype(float) if weighted else None
    figures, given = Figures(rows)(weights), {"sample_weight": weights}
    hard, soft = (rows.label, rows.predicted), (rows.label, rows.score)
    expected = {
        "precision": reference.precision_score(*hard, **given),
        "recall": reference.recall_score(*hard, **given),
        "f1": reference.f1_score(*hard, **given),
        "f1_macro": reference.f1_score(*hard, average="macro", **given),
        "precision_macro": reference.precision_score(*hard, average="macro", **given),
        "precision_weighted": reference.precision_score(*hard, average="weighted", **given),
        "recall_weighted": reference.recall_score(*hard, average="weighted", **given),
        "auc": reference.roc_auc_score(*soft, **given),
        "average_precision": reference.average_precision_score(*soft, **given),
    }
    counts = reference.confusion_matrix(*hard, **given).ravel()
    expected |= dict(zip(("tn", "fp", "fn", "tp"), counts, strict=True))
    assert {name: figures[name] for name in expected} == pytest.approx(expected)


def test_the_auc_interval_has_the_width_that_theory_gives():
    # With no signal, the variance of AUC is (m + n + 1) / (12 m n).
    found = summarise(pooled(table(shift=0)), seed=0)
    width = 2 * 1.96 * np.sqrt(301 / (12 * 60 * 240))
    assert found["auc_high"] - found["auc_low"] == pytest.approx(width, rel=0.15)


def test_repeats_do_not_narrow_the_intervals():
    once = summarise(pooled(table()), seed=0)
    thrice = summarise(pooled(pd.concat([table()] * 3)), seed=0)
    for name in ("auc_low", "recall_low", "precision_high"):
        assert thrice[name] == pytest.approx(once[name])


def test_no_hit_in_eleven_still_leaves_room_for_some_recall():
    found = summarise(pooled(table(11, 100).assign(predicted=0)), seed=0)
    assert found["recall_high"] == pytest.approx(1.96**2 / (11 + 1.96**2), abs=1e-4)  # Wilson


def test_false_alarms_follow_the_base_rate():
    rates = {"recall": 0.8, "recall_low": 0.5, "recall_high": 1.0, "false_positive_rate": 0.04}
    rates |= {"false_positive_rate_low": 0.02, "false_positive_rate_high": 0.05}
    # Of 1,000 texts, 999 controls raise 39.96 alarms and one positive gives 0.8 hits.
    assert false_alarms_per_hit(rates, 0.001) == pytest.approx((49.95, 19.98, 99.9))


def test_reliability_compares_each_bands_score_with_its_share_of_positives():
    rows = pd.DataFrame({"id": [*"1234"], "score": [0.21, 0.29, 0.95, 1], "label": [0, 1, 1, 1]})
    bands = reliability(pooled(rows))[["rows", "mean_score", "share_positive"]]
    assert bands.to_numpy() == pytest.approx(np.array([[2, 0.25, 0.5], [2, 0.975, 1]]))


def test_pairing_sees_a_small_steady_gain_that_separate_intervals_hide():
    base = table()
    better = base.assign(score=base.score + 0.15 * base.label).sample(frac=1, random_state=0)
    gain = paired_difference(pooled(better), pooled(base), "auc")
    assert 0 < gain.low < gain.value < gain.high < 0.06
    assert summarise(pooled(base), 0)["auc_high"] > Figures(better)()["auc"]
    assert paired_difference(pooled(table(seed=1)), pooled(base), "auc").within_noise


def test_copies_in_one_class_widen_only_that_classs_interval():
    rows = table(20, 400)
    once, copied = (
        summarise(pooled(one), 0) for one in (rows, pd.concat([rows, *[rows[:20]] * 9]))
    )
    for name in ("recall_low", "recall_high", "false_positive_rate_high"):
        assert copied[name] == pytest.approx(once[name])


def test_a_perfect_result_on_a_few_texts_is_no_certainty():
    rows = table(5, 5, shift=20).assign(predicted=lambda rows: rows.label)
    found = summarise(pooled(rows), 0)
    for name in ("auc", "average_precision", "f1", "f1_macro"):
        assert found[name] == 1 > 0.8 > found[f"{name}_low"]


def test_much_copied_controls_widen_precision_though_none_of_them_is_flagged():
    rows = table()
    quiet = rows[(rows.label == 0) & (rows.predicted == 0)][:10]
    once, copied = (summarise(pooled(one), 0) for one in (rows, pd.concat([rows, *[quiet] * 20])))
    assert copied["precision"] == once["precision"]
    assert copied["precision_low"] < once["precision_low"] - 0.1
