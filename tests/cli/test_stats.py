import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from mlflow import MlflowClient
from mlflow.artifacts import download_artifacts
from scipy import stats


def test_stats_tests_the_scores_that_themes_writes_and_logs_no_text(cli, store, sample, table):
    outcome = cli("stats", "dataset=imbalanced", "workers=1", "-o", "out")
    assert outcome.code == 0, outcome.err
    assert "SAMPLE" in outcome.out and "[sample-data]" in outcome.err
    found = pd.read_csv("out/stats.csv", index_col="score")

    cli("themes", table, "-o", "themes.csv", "--workers", 1)
    scores = pd.read_csv("themes.csv", index_col="id")
    positive = scores.index.isin([row["id"] for row in sample if row["label"]])
    welch = stats.ttest_ind(scores[positive], scores[~positive], equal_var=False)
    assert list(found.welch_t[scores.columns]) == pytest.approx(welch.statistic)
    # Holm multiplies the smallest p by the number of scores, of which length is not one.
    assert found.log10_welch_p_holm.min() == pytest.approx(np.log10(22 * welch.pvalue.min()))
    assert found.index[-1] == "log_words"
    assert found.log10_bf10[:-1].is_monotonic_decreasing

    run = MlflowClient().get_run(re.search(r"MLflow run: (\w+)", outcome.out)[1])
    assert (run.info.status, run.data.tags["revenge_ml.kind"]) == ("FINISHED", "stats")
    assert run.data.params["dataset"] == "imbalanced"
    assert {"dataset_fingerprint", "lexicon_fingerprint"} <= run.data.tags.keys()
    files = list(Path(download_artifacts(run_id=run.info.run_id, dst_path="logged")).iterdir())
    assert {"stats.csv", "stats.png"} <= {file.name for file in files}
    logged = b"".join(file.read_bytes() for file in [*files, store / "mlflow.db"])
    assert not any(row["text"][:30].encode() in logged for row in sample)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_infinite_evidence_is_printed_and_plotted(cli, store, sample):
    texts = sample[0]["text"], sample[-1]["text"]
    rows = [json.dumps({"text": texts[label], "label": label}) for label in (0, 0, 1, 1)]
    Path("twins.jsonl").write_text("\n".join(rows))
    outcome = cli("stats", "dataset=custom", "dataset.path=twins.jsonl", "workers=1")
    assert outcome.code == 0, outcome.err
    first = next(line for line in outcome.out.splitlines() if "_avg" in line)
    assert first.split()[-3:] == ["0", "inf", "inf"]
    assert "[duplicates]" in outcome.err
    assert len(list(store.glob("outputs/*/*/stats.png"))) == 1


@pytest.mark.parametrize(
    ("override", "message"),
    [("features=tfidf", "features=both"), ("seed=1,2", "does not sweep"), ("sed=1", "mean seed")],
)
def test_settings_that_cannot_be_tested_are_refused(cli, store, override, message):
    outcome = cli("stats", override, "workers=1")
    assert outcome.code == 1
    assert message in outcome.err
