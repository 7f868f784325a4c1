"""Write ranked runs as a table."""

from collections.abc import Sequence
from pathlib import Path

from revenge_ml.report import meanings_of
from revenge_ml.row_files import write_by_suffix
from revenge_ml.tracking import RunRecord, ranked


def write_ranking(runs: Sequence[RunRecord], metric: str, output: Path) -> None:
    """Write a row for each run, with its rank on its dataset, its figures and its settings."""
    figures = sorted({key for run in runs for key in run.metrics} - {"trial_f1_macro"})
    keys = sorted({key for run in runs for key in run.params})
    rows = (
        [run.data, rank, run.id, run.name, *map(run.metrics.get, figures)]
        + [run.params.get(key) for key in keys]
        for table in ranked(runs, metric)
        for rank, run in enumerate(table, 1)
    )
    header = ["dataset_fingerprint", "rank", "run_id", "name", *figures, *keys]
    write_by_suffix(output, header, rows, meanings_of("runs"))
