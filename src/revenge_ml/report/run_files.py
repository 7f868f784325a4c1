"""The files of a run's output folder."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd

from revenge_ml.corpus import write_skipped
from revenge_ml.evaluation import Caution, Results, reliability
from revenge_ml.output import write_csv, write_table, write_text
from revenge_ml.report import plots
from revenge_ml.training import Study


def write_run_files(
    folder: Path,
    name: str,
    run_id: str,
    study: Study,
    results: Results,
    cautions: Sequence[Caution],
) -> list[Path]:
    """Write tables and plots, and last ``result.json``. None of them holds any input text."""
    tuned = [{"fold": fold} | fit.values for fold, fit in results.tuned.items()]
    trials = [{"fold": fold} | row for fold, fit in results.tuned.items() for row in fit.trials]
    bands = reliability(results.predictions.rows)
    sizes = np.bincount(study.groups)
    twins = zip(study.documents, study.groups.tolist(), strict=True)
    summary = {
        "run_id": run_id,
        "name": name,
        "sample_data": study.settings.uses_sample,
        "metrics": results.metrics,
        "cautions": [asdict(caution) for caution in cautions],
    }
    return [
        write_table(folder / "predictions.csv", results.predictions.rows.sort_index(kind="stable")),
        write_table(folder / "tuned.csv", pd.DataFrame(tuned)),
        write_table(folder / "trials.csv", pd.DataFrame(trials or {"fold": [], "trial": []})),
        write_table(folder / "feature_importance.csv", results.importance),
        write_table(folder / "reliability.csv", bands),
        write_table(folder / "identity_check.csv", results.swaps),
        write_skipped(folder / "skipped.csv", study.skipped),
        write_csv(
            folder / "duplicates.csv",
            ["id", "group"],
            ((document.id, group) for document, group in twins if sizes[group] > 1),
        ),
        plots.save(plots.roc(results, name), folder / "roc.png"),
        plots.save(plots.precision_recall(results, name), folder / "precision_recall.png"),
        plots.save(plots.confusion(results, name), folder / "confusion.png"),
        plots.save(plots.feature_importance(results, name), folder / "feature_importance.png"),
        plots.save(plots.reliability(bands, name), folder / "reliability.png"),
        write_text(folder / "result.json", json.dumps(summary, indent=2) + "\n"),
    ]
