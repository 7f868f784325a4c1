"""``revenge-ml compare``."""

from pathlib import Path
from typing import Annotated

import typer

from revenge_ml import tracking, workflows
from revenge_ml.cli.files import written
from revenge_ml.cli.options import Metric, RankBy, Where, pairs
from revenge_ml.output import check_destination, shown


def compare(
    run_ids: Annotated[
        list[str] | None, typer.Argument(metavar="[RUN_ID]...", help="Only these runs.")
    ] = None,
    metric: RankBy = Metric.f1_macro,
    where: Where = None,
    top: Annotated[int, typer.Option(min=1, help="Rows to show for each dataset.")] = 20,
    output: Annotated[
        Path | None, written("Also write every row to this file.", "--output", "-o")
    ] = None,
) -> None:
    """Rank finished runs on the same data, and say whether the leader's margin is noise."""
    wanted = pairs("--where", where)
    tracking.require_store()
    if output:
        check_destination(output)
    from revenge_ml.cli.results import print_next_for, print_ranking

    runs = (
        [tracking.find_run(run_id) for run_id in run_ids] if run_ids else tracking.finished_runs()
    )
    runs = tracking.matching(runs, wanted)
    print_ranking(runs, metric, top)
    if output:
        workflows.write_ranking(runs, metric, output)
        print(f"Wrote {shown(output)}.")
    print_next_for(runs, metric)
