"""The statistics of one study, from settings to a logged run."""

import logging
from pathlib import Path

import numpy as np
import pandas as pd

from revenge_ml.corpus import write_skipped
from revenge_ml.evaluation import cautions, group_differences
from revenge_ml.output import check_output_folder, write_table
from revenge_ml.report import effect_size_plot, save, stats_caption
from revenge_ml.settings import Settings
from revenge_ml.tracking import dataset_name, fingerprint_tags, run_name, store_errors, tracked_run
from revenge_ml.training import Study, load_study
from revenge_ml.workflows.experiment import log_settings, warn_of

log = logging.getLogger(__name__)

# The others speak of folds and recall, and there are none here.
_CAUTIONS = ("sample-data", "stand-ins", "shuffled-labels", "skipped-documents", "thin-lists")


def run_stats(settings: Settings, folder: Path) -> tuple[str, pd.DataFrame]:
    """Return the run's id and a table that tests each score.

    Both are written to ``folder`` and logged to MLflow.
    """
    written = ("stats.csv", "stats.png", "skipped.csv", "resolved_config.yaml")
    check_output_folder(folder, written, *settings.dataset.files)
    name = run_name(settings).replace(settings.model.name, "stats", 1)
    with tracked_run(settings.experiment_name, name, "stats") as run:
        log_settings(run, settings, folder)
        study = load_study(settings)
        table = group_differences(study)
        noted = [caution.code for caution in warn_of(_cautions(study))]
        files = _write(folder, study, table)
        with store_errors(f"The results are safe in {folder}."):
            run.log(tags=fingerprint_tags(study) | {"cautions": ", ".join(noted) or "none"})
            run.log_dataset(dataset_name(settings), study.fingerprint)
            run.log_files(files)
    return run.id, table


def _cautions(study: Study) -> list[cautions.Caution]:
    noted = [caution for caution in cautions.about_data(study) if caution.code in _CAUTIONS]
    if copies := len(study.groups) - len(np.unique(study.groups)):
        message = (
            f"Documents that repeat another's text or author: {copies:,}. The tests count each as "
            "independent, which overstates the evidence."
        )
        noted.append(cautions.Caution("duplicates", message))
    if study.not_drawn:
        log.info(
            "%s more controls were not drawn; dataset=imbalanced uses all, up to "
            "dataset.max_controls.",
            f"{study.not_drawn:,}",
        )
    return noted


def _write(folder: Path, study: Study, table: pd.DataFrame) -> list[Path]:
    caption = stats_caption(study.settings, table.n_positives[0], table.n_controls[0])
    return [
        write_table(folder / "stats.csv", table),
        save(effect_size_plot(table, caption), folder / "stats.png"),
        write_skipped(folder / "skipped.csv", study.skipped),
    ]
