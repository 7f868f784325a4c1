"""Runs, models and the registry. No other package imports mlflow."""

import os
from typing import TYPE_CHECKING

from revenge_ml.lazy_imports import on_first_use

if TYPE_CHECKING:
    from .address import database_file, require_store
    from .champion_comparison import EVALUATED, EVALUATION
    from .finding import check_model_name, fetch_detector, fetch_files, is_model_name, run_of_model
    from .gates import Gates
    from .history import RunRecord, experiment_runs, find_run, finished_runs, newest_run, run_file
    from .identity import (
        FIGURES,
        dataset_name,
        differing_keys,
        fingerprint_tags,
        run_name,
        run_params,
        sweep_name,
        unused_settings,
    )
    from .models import log_model, save_model
    from .ranking import best_runs, difference, matching, ranked, settings_of
    from .registry import promote, rollback
    from .run_data import trained_on
    from .runs import TrackedRun, tracked_run
    from .schema import database_to_upgrade, upgrade_store
    from .server import serve_ui
    from .store import connect, expect_server, store_errors
    from .sweeps import SweepPlace, close_unfinished
else:
    __getattr__, __all__ = on_first_use(__name__)

# MLflow reads these as it is imported, and the UI server inherits them. A user's own values win.
for _name, _value in {
    "MLFLOW_LOGGING_LEVEL": "WARNING",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    # MLflow's own limits would wait many minutes for a server that is down.
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "5",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "30",
}.items():
    os.environ.setdefault(_name, _value)
