"""The statistics of one study, from settings to a logged run."""

import logging
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from revenge_ml.corpus.skipped import write_skipped
from revenge_ml.learn import cautions
from revenge_ml.learn.differences import group_differences
from revenge_ml.learn.study import Study, load_study
from revenge_ml.output import check_destination, write_table, write_text
from revenge_ml.report.effect_sizes import effect_sizes
from revenge_ml.report.plots import save
from revenge_ml.settings import Settings
from revenge_ml.tracking.identity import dataset_name, fingerprint_tags, run_name
from revenge_ml.tracking.runs import tracked_run
from revenge_ml.tracking.store import store_errors

log = logging.getLogger(__name__)

# The others speak of folds and recall, and there are none here.
_CAUTIONS = ("sample-data", "shuffled-labels", "skipped-documents", "thin-lists")


def run_stats(settings: Settings, folder: Path) -> tuple[str, pd.DataFrame]:
    """Test each score, write to ``folder`` and log to MLflow. Returns the run's id and table."""
    check_destination(folder / "stats.csv", *filter(None, [settings.dataset.path]))
    name = run_name(settings).replace(settings.model.name, "stats", 1)
    with tracked_run(settings.experiment_name, name, "stats") as run:
        with store_errors():
            run.log(params=settings.flat(), tags={"sample_data": str(settings.uses_sample).lower()})
        study = load_study(settings)
        table = group_differences(study)
        noted = _warn(study)
        files = _write(folder, name, study, table)
        with store_errors(f"The results are safe in {folder}."):
            run.log(tags=fingerprint_tags(study) | {"cautions": ", ".join(noted) or "none"})
            run.log_dataset(dataset_name(settings), study.fingerprint)
            run.log_files(files)
    return run.id, table


def _warn(study: Study) -> list[str]:
    noted = [one for one in cautions.about_data(study) if one.code in _CAUTIONS]
    if copies := len(study.groups) - len(np.unique(study.groups)):
        message = (
            f"Documents that repeat another's text or author: {copies:,}. The tests count each as "
            "independent, which overstates the evidence."
        )
        noted.append(cautions.Caution("duplicates", message))
    for caution in noted:
        log.warning("%s", caution)
    if study.not_drawn:
        log.info(
            "%s more controls were not drawn; dataset=imbalanced uses all, up to "
            "dataset.max_controls.",
            f"{study.not_drawn:,}",
        )
    return [caution.code for caution in noted]


def _write(folder: Path, name: str, study: Study, table: pd.DataFrame) -> list[Path]:
    sizes = f"{table.n_positives[0]:,} positives, {table.n_controls[0]:,} controls"
    resolved = yaml.safe_dump(study.settings.model_dump(mode="json"), sort_keys=False)
    return [
        write_table(folder / "stats.csv", table),
        save(effect_sizes(table, f"{name}: {sizes}"), folder / "stats.png"),
        write_skipped(folder / "skipped.csv", study.skipped),
        write_text(folder / "resolved_config.yaml", resolved),
    ]
