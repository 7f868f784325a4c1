"""The files of a run's output folder."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path

import pandas as pd

from revenge_ml.corpus import Document, write_skipped
from revenge_ml.evaluation import Caution, Measured, Results, reliability
from revenge_ml.output import write_csv, write_table, write_text
from revenge_ml.report import plots
from revenge_ml.report.captions import Caption, run_caption
from revenge_ml.report.methods.facts import RunFacts
from revenge_ml.training import Study


def write_run_files(
    folder: Path,
    name: str,
    run_id: str,
    study: Study,
    results: Results,
    cautions: Sequence[Caution],
) -> list[Path]:
    """Return the paths of a run's tables and plots, once written.

    ``result.json`` is written last. None of them holds any input text.
    """
    tuned = [{"fold": fold} | fit.values for fold, fit in results.tuned.items()]
    trials = [{"fold": fold} | row for fold, fit in results.tuned.items() for row in fit.trials]
    grouped = list(
        zip((document.id for document in study.documents), study.groups.tolist(), strict=True)
    )
    caption = run_caption(study.settings, results)
    facts = RunFacts.of(
        study.documents, study.settings.dataset, study.coding, not_drawn=study.not_drawn
    )
    return [
        write_table(folder / "tuned.csv", pd.DataFrame(tuned)),
        write_table(folder / "trials.csv", pd.DataFrame(trials or {"fold": [], "trial": []})),
        write_table(folder / "feature_importance.csv", results.importance),
        plots.save(plots.feature_importance(results, caption), folder / "feature_importance.png"),
        *write_measured(folder, caption, results, study.skipped, grouped),
        write_result(folder, name, run_id, study.settings.uses_sample, results, cautions, facts),
    ]


def write_measured(
    folder: Path,
    caption: Caption,
    measured: Measured,
    skipped: Iterable[Document],
    grouped: list[tuple[str, int]],
) -> list[Path]:
    """Return the paths of the tables and plots that runs and evaluations share, once written.

    ``grouped`` has every document's id and its group of duplicates.
    """
    rows, bands = measured.predictions.rows, reliability(measured.predictions)
    sizes = Counter(group for _, group in grouped)
    return [
        write_table(folder / "predictions.csv", rows.sort_index(kind="stable")),
        write_table(folder / "reliability.csv", bands),
        write_table(folder / "identity_check.csv", measured.swaps),
        write_skipped(folder / "skipped.csv", skipped),
        write_csv(
            folder / "duplicates.csv",
            ["id", "group"],
            (pair for pair in grouped if sizes[pair[1]] > 1),
        ),
        plots.save(plots.roc(measured, caption), folder / "roc.png"),
        plots.save(plots.precision_recall(measured, caption), folder / "precision_recall.png"),
        plots.save(plots.confusion(measured, caption), folder / "confusion.png"),
        plots.save(plots.reliability(bands, caption), folder / "reliability.png"),
    ]


def write_result(
    folder: Path,
    name: str,
    run_id: str,
    on_sample: bool,
    measured: Measured,
    cautions: Sequence[Caution],
    facts: RunFacts,
) -> Path:
    """Return the path of ``result.json``, after writing the figures, cautions and facts there."""
    summary = {
        "run_id": run_id,
        "name": name,
        "sample_data": on_sample,
        "metrics": measured.metrics,
        "cautions": [asdict(caution) for caution in cautions],
        "study": facts.model_dump(mode="json"),
    }
    return write_text(folder / "result.json", json.dumps(summary, indent=2) + "\n")
