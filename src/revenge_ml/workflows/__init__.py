"""One function for each job that a user can ask for."""

from typing import TYPE_CHECKING

from revenge_ml.lazy_imports import on_first_use

if TYPE_CHECKING:
    from .compare import write_ranking
    from .evaluate import evaluate_file
    from .experiment import run_experiment
    from .fetch import fetch_models
    from .kept_columns import Destination
    from .methods import describe_study
    from .prevalence import (
        PrevalenceOptions,
        check_labels,
        estimate_prevalence,
        plan_prevalence,
        record_prevalence,
    )
    from .recorded_runs import parts_of_runs
    from .reproduce import Reproduction
    from .scan_table import read_scan
    from .scanning import ScanOutputs, scan_documents, scan_file, scan_on_ray
    from .score import explain_file, score_file
    from .scorers.judgeable import JudgeableScorer
    from .scorers.loading import load_scorer
    from .scorers.stored import StoredScorer
    from .stand_ins import with_stand_ins
    from .stats import run_stats
    from .study_plans import load_plans
    from .themes import profile_subjects, theme_file
    from .word_lists import build_lists
else:
    __getattr__, __all__ = on_first_use(__name__)
