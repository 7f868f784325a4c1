"""Print ranked runs."""

from collections.abc import Sequence
from pathlib import Path

from revenge_ml.cli.terminal import print_table
from revenge_ml.report import TITLES, with_interval
from revenge_ml.tracking import RunRecord, difference, differing_keys, ranked

_COLUMNS = ("f1_macro", "auc", "average_precision", "precision", "recall")


def print_ranking(runs: Sequence[RunRecord], metric: str, top: int | None = None) -> None:
    """A table for each dataset, and whether its leader is really ahead."""
    tables = ranked(runs, metric)
    if (datasets := len({run.data for run in runs})) > 1:
        print(f"These runs used {datasets} different datasets. Compare only within a table.\n")
    elif len(tables) > 1:
        print(f"These runs were validated in {len(tables)} ways. Compare only within a table.\n")
    for table in tables:
        _print_table(table[:top], metric)
        if top and len(table) > top:
            print(f"{len(table) - top} more; show them with --top {len(table)}.")
        if len(table) > 1:
            print(margin(table[0], table[1], metric))
        print()


def margin(leader: RunRecord, second: RunRecord, metric: str) -> str:
    gap = difference(leader, second, metric)
    verdict = (
        "is within noise."
        if gap.within_noise
        else "is more than the choice of test texts explains. The interval leaves out the "
        "randomness of training, so repeat both runs with another seed before you rely on it."
    )
    return (
        f"Paired difference in {TITLES[metric]}, {leader.id[:8]} minus {second.id[:8]}: {gap}. "
        f"The leader's margin {verdict}"
    )


def _print_table(runs: Sequence[RunRecord], metric: str) -> None:
    first = runs[0]
    positives = int(first.metrics["positives"])
    controls = int(first.metrics["documents"]) - positives
    sample = " SAMPLE data: these figures mean nothing." if first.on_sample else ""
    print(
        f"Dataset {first.params['dataset']} ({first.data}): {positives:,} positives, "
        f"{controls:,} controls; {first.protocol}.{sample}"
    )
    keys = differing_keys([run.params for run in runs]) or ["model"]
    columns = list(dict.fromkeys([metric, *_COLUMNS]))
    rows = [
        [
            run.id[:8],
            " ".join(f"{key}={run.params.get(key, 'null')}" for key in keys),
            *(with_interval(run.metrics, column) for column in columns),
            f"{run.metrics['length_auc']:.2f}",
        ]
        for run in runs
    ]
    print_table(["run", "settings", *(TITLES[name] for name in (*columns, "length_auc"))], rows)


def print_results(runs: Sequence[RunRecord], folder: Path | None = None) -> None:
    """What a run or a sweep ends with."""
    print()
    print_ranking(runs, "f1_macro")
    if folder:
        print(f"Files: {folder}")
    print("Next:\n  revenge-ml ui")
    tables = ranked(runs, "f1_macro")
    if tables[0][0].on_sample:
        print("  revenge-ml run data_dir=FOLDER    # with your own texts")
    elif len(tables) == 1 and "shuffled-labels" not in tables[0][0].cautions:
        print(f"  revenge-ml promote {tables[0][0].id}")
