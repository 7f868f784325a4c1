import shutil

import pandas as pd
import pytest

from revenge_ml import workflows
from revenge_ml.locations import sample_folder, shipped
from revenge_ml.tracking import identity
from revenge_ml.tracking.history import experiment_runs

QUICK = ("identity_check=0", "tune=none", "tune.folds=2", "cv=holdout", "workers=1")


@pytest.mark.parametrize("rows", [1, pytest.param(None, marks=pytest.mark.slow, id="all")])
def test_every_experiment_file_runs_on_the_sample_and_only_once(cli, store, monkeypatch, rows):
    load_plans = workflows.load_plans

    def shortened(name):
        return [plan.model_copy(update={"rows": plan.rows[:rows]}) for plan in load_plans(name)]

    monkeypatch.setattr(workflows, "load_plans", shortened)
    outcome = cli("reproduce", "all", *QUICK, "-o", "out")
    assert outcome.code == 0, outcome.err
    lines, runs = pd.read_csv("out/results.csv"), {run.id: run for run in experiment_runs()}
    assert set(lines.experiment) == {file.stem for file in shipped("experiments").iterdir()}
    assert set(lines.experiment[lines.ours.isna()]) == {"table4"}  # needs the user's screenplays
    boosting = lines.query("experiment == 'analysis1' and row == 'Boosting' and figure == 'auc'")
    (line,) = boosting.itertuples()
    metrics = runs[line.run_id].metrics
    assert line.paper == 0.87
    assert [round(value, 9) for value in (line.ours, line.low, line.length_auc)] == [
        round(metrics[name], 9) for name in ("auc", "auc_low", "length_auc")
    ]
    page = (store / "out" / "report.html").read_text()
    assert "SAMPLE" in page
    assert outcome.out.count("    controls/") == 1
    assert "Boosting: 48 positives, 48 controls. Cautions: sample-data" in outcome.out
    assert "data:image/png;base64," in page

    added = rows or 2
    cli("reproduce", "analysis2", *QUICK)
    assert len(experiment_runs()) == len(runs)
    cli("reproduce", "analysis2", *QUICK, "dataset.max_controls=60")
    assert len(experiment_runs()) == len(runs) + added
    monkeypatch.setattr(identity, "code_fingerprint", lambda: "edited")
    cli("reproduce", "analysis2", *QUICK)
    assert len(experiment_runs()) == len(runs) + 2 * added

    ranking = lines[lines.experiment == "ranking"].set_index(["figure", "row"])
    assert ranking.ours["log10_bf10"].is_monotonic_decreasing
    ours = ranking.ours["chosen"]
    assert (len(ours), ours.sum(), ranking.paper["chosen"].sum(), ours.iloc[0]) == (22, 10, 10, 1)
    assert ours.index[ours == 1].str[:-4].is_unique


@pytest.mark.slow
def test_a_table_whose_corpus_is_missing_is_marked_not_run(cli, store):
    remedies = {
        "table3": "no 'shooters' corpus",
        "table4": "django.txt and joker.txt",
        "same_register": "dataset.path=",
    }
    for name, remedy in remedies.items():
        assert cli("reproduce", name, f"data_dir={sample_folder()}", "-o", name).code == 0
        assert pd.read_csv(f"{name}/results.csv").ours.isna().all()
        assert remedy in (store / name / "report.html").read_text().replace("&#39;", "'")
    assert experiment_runs() == []


def test_one_corpus_is_never_reported_as_all_three_groups_of_table_3(cli, store):
    named = f"data_dir={sample_folder()}", f"dataset.positives={sample_folder() / 'vengeful.jsonl'}"
    outcome = cli("reproduce", "table3", *named, *QUICK, "-o", "out")
    assert "Each row needs a corpus of its own" in outcome.err
    assert pd.read_csv("out/results.csv").ours.isna().all()


def test_table_4_profiles_the_two_characters(cli, store, sample):
    shutil.copytree(sample_folder(), "data")
    (store / "data" / "screenplays").mkdir()
    for name, row in (("django", sample[-1]), ("joker", sample[0])):
        speech = " ".join(row["text"].split())
        script = f"INT. KITCHEN - DAY\n\nA kettle boils.\n\n{name.upper()}\n{speech}\n"
        (store / "data" / "screenplays" / f"{name}.fountain").write_text(script)
    assert cli("reproduce", "table4", "data_dir=data", "-o", "out").code == 0
    table = pd.read_csv("out/results.csv").pivot(index="figure", columns="row", values="ours")
    assert table.shape == (10, 2)
    assert table.Joker.between(0, 1).all()  # that speech is one of the controls


def test_an_unknown_experiment_lists_the_known(cli):
    assert "Choose from: all, analysis1" in cli("reproduce", "table9").err
