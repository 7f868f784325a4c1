"""Print ranked runs."""

from collections.abc import Sequence
from pathlib import Path

from revenge_ml.cli.terminal import command_line, print_next, print_table
from revenge_ml.labels import layout_of_real_data
from revenge_ml.report import TITLES, with_interval
from revenge_ml.tracking import RunRecord, difference, differing_keys, ranked, settings_of

_COLUMNS = ("f1_macro", "auc", "average_precision", "precision", "recall")
# The cautions under which promoting a run is not the next thing to do.
_NOT_FOR_USE = {"sample-data", "shuffled-labels", "length-confound", "follows-identity"}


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
        if cautions := table[0].cautions:
            print(f"Cautions on {table[0].id[:8]}: {', '.join(cautions)}.")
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
    name = Path(first.params.get("dataset.path", "")).name or first.params["dataset"]
    heading = f"SAMPLE in place of {name}" if first.on_sample else f"Dataset {name}"
    print(
        f"{heading} ({first.data}): {positives:,} positives, {controls:,} controls; "
        f"{first.protocol}." + " These figures mean nothing." * first.on_sample
    )
    keys = differing_keys([settings_of(run) for run in runs]) or ["model"]
    columns = list(dict.fromkeys([metric, *_COLUMNS]))
    rows = [
        [
            run.id[:8],
            " ".join(f"{key}={settings_of(run).get(key, 'null')}" for key in keys),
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
    if on_sample := sorted(run.params["dataset"] for run in runs if run.on_sample):
        print(layout_of_real_data(on_sample), end="\n\n")
    logged = "one run" if len(runs) == 1 else f"{len(runs)} runs"
    print(f"Logged {logged} in MLflow." + f" The files are also in {folder}" * bool(folder))
    print_next_for(runs, "f1_macro")


def print_next_for(runs: Sequence[RunRecord], metric: str) -> None:
    """Name the UI, and ``promote`` if one run leads and nothing speaks against it."""
    (best, *_), *other_tables = ranked(runs, metric)
    if other_tables or _NOT_FOR_USE.intersection(best.cautions):
        print_next("see the runs and their plots", command_line("ui"))
        return
    promote = command_line("promote", best.id, *["--metric", metric] * (metric != "f1_macro"))
    print_next("see the runs, and put the best model to use", command_line("ui"), promote)
