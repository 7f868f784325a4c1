"""What ``run_files`` writes, for checks that come before anything slow is imported."""

MEASURED_FILES = (
    *("result.json", "predictions.csv", "reliability.csv", "identity_check.csv"),
    *("skipped.csv", "duplicates.csv", "*.png"),
)
RUN_FILES = (*MEASURED_FILES, "tuned.csv", "trials.csv", "feature_importance.csv")
PREVALENCE_FILES = ("prevalence.csv", "prevalence.*", "differences.csv", "trend.csv", "methods.*")
METHODS_PART = "methods.json"
"""What ``prevalence`` has to say in a methods text, for ``methods`` to join with other steps."""
