"""``revenge-ml compare``."""

from pathlib import Path
from typing import Annotated

import typer

from revenge_ml import tracking
from revenge_ml.cli.options import Metric, RankBy, Where, pairs
from revenge_ml.output import write_csv


def compare(
    run_ids: Annotated[
        list[str] | None, typer.Argument(metavar="[RUN_ID]...", help="Only these runs.")
    ] = None,
    metric: RankBy = Metric.f1_macro,
    where: Where = None,
    top: Annotated[int, typer.Option(min=1, help="Rows to show for each dataset.")] = 20,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Also write every row to this CSV.")
    ] = None,
) -> None:
    """Rank finished runs on the same data, and say whether the leader's margin is noise."""
    from revenge_ml.cli.results import print_ranking

    runs = (
        [tracking.find_run(run_id) for run_id in run_ids] if run_ids else tracking.finished_runs()
    )
    runs = tracking.matching(runs, pairs("--where", where))
    print_ranking(runs, metric, top)
    if output:
        figures = sorted({key for run in runs for key in run.metrics} - {"trial_f1_macro"})
        keys = sorted({key for run in runs for key in run.params})
        rows = (
            [run.data, rank, run.id, run.name, *map(run.metrics.get, figures)]
            + [run.params.get(key) for key in keys]
            for table in tracking.ranked(runs, metric)
            for rank, run in enumerate(table, 1)
        )
        write_csv(output, ["dataset_fingerprint", "rank", "run_id", "name", *figures, *keys], rows)
        print(f"Wrote {output}.")
