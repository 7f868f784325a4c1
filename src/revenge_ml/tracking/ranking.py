"""Rank runs, but only against runs on the same data that were validated alike."""

import logging
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from revenge_ml.errors import UserError
from revenge_ml.evaluation import Difference, Predictions, paired_difference
from revenge_ml.tracking.history import RunRecord, run_file

log = logging.getLogger(__name__)

# Keys that earlier releases did not log, with what those releases did.
_IMPLIED = {"dataset.quotes": "keep", "dataset.repair": "False"}


def settings_of(run: RunRecord) -> dict[str, str]:
    """Return a run's settings, with those that its release only implied."""
    return _IMPLIED | run.params


def matching(runs: Sequence[RunRecord], wanted: Mapping[str, str]) -> list[RunRecord]:
    """Return the runs whose settings, or tags, have a wanted value for every key.

    A key's wanted values are separated by commas.
    """
    known = {key for run in runs for key in settings_of(run)}
    known |= {
        key for run in runs for key in run.tags if not key.startswith(("mlflow", "revenge_ml"))
    }
    if unknown := [key for key in wanted if key not in known and runs]:
        raise UserError(f"No run has '{unknown[0]}'. Filter by: {', '.join(sorted(known))}.")
    found = [
        run
        for run in runs
        if all(
            (run.tags | settings_of(run)).get(key, "null").lower() in values.lower().split(",")
            for key, values in wanted.items()
        )
    ]
    if not found:
        raise UserError(
            "No finished run matches. Loosen --where."
            if runs
            else "There is no finished run yet. Start one with: revenge-ml run"
        )
    return found


def ranked(runs: Sequence[RunRecord], metric: str) -> list[list[RunRecord]]:
    """Return one list for each dataset and protocol, best run first."""
    by_data: dict[tuple[str, str], list[RunRecord]] = {}
    for run in runs:
        by_data.setdefault((run.data, run.protocol), []).append(run)
    return [sorted(same, key=lambda run: -run.metrics[metric]) for same in by_data.values()]


def best_runs(runs: Sequence[RunRecord], metric: str) -> list[RunRecord]:
    """Return the one ranking that has a leader. Runs on real data come before the sample.

    Of several protocols, it is the one that tests the most texts, and then has the most runs.
    """
    real = [
        run for run in runs if not run.on_sample and run.params["dataset.shuffle_labels"] != "True"
    ]
    tables = ranked(real or runs, metric)
    if len(datasets := {table[0].data: table[0].params["dataset"] for table in tables}) > 1:
        choices = ", ".join(f"{data} ({name})" for data, name in datasets.items())
        raise UserError(
            f"The runs used {len(datasets)} different datasets, so none is best. Choose one with "
            f"--where dataset_fingerprint=X, from: {choices}."
        )
    chosen = max(tables, key=lambda table: (sum(table[0].tested), len(table)))
    if len(tables) > 1:
        log.warning(
            "The runs were validated in %d ways, and only those with %s are ranked. Choose others "
            "with --where.",
            *(len(tables), chosen[0].protocol),
        )
    return chosen


def difference(first: RunRecord, second: RunRecord, metric: str) -> Difference:
    """Return the paired difference between two runs on the same data."""
    return paired_difference(run_predictions(first), run_predictions(second), metric)


def run_predictions(run: RunRecord) -> Predictions:
    rows, duplicates = _table(run, "predictions.csv"), _table(run, "duplicates.csv")
    twins = dict(zip(duplicates.id, map(str, duplicates.group), strict=True))
    return Predictions(rows, np.array([twins.get(id, f":{id}") for id in rows.id]), run.protocol)


def _table(run: RunRecord, name: str) -> pd.DataFrame:
    with run_file(run, name) as path:
        return pd.read_csv(path, dtype={"id": str}, keep_default_na=False)
