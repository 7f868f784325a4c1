"""``revenge-ml evaluate``."""

from pathlib import Path
from typing import Annotated

import typer

from revenge_ml import report, workflows
from revenge_ml.cli.files import Input, require_path
from revenge_ml.cli.judge_options import with_judge_options
from revenge_ml.cli.options import CHAMPION, Folder, ScorerName, Workers, dated_folder
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.cli.scan_options import with_scan_options
from revenge_ml.cli.terminal import command_line, print_next, print_table
from revenge_ml.settings import EvaluateOptions, ReadOptions, ScanOptions, ScoreOptions


@with_read_options
@with_scan_options
@with_judge_options
def evaluate(
    path: Input,
    options: ReadOptions,
    scan_options: ScanOptions,
    judge_options: ScoreOptions,
    output: Folder = None,
    model: ScorerName = CHAMPION,
    by: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="Also give figures for each value. May be repeated."),
    ] = None,
    labels: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Verdicts, or a table of ids and labels.")
    ] = None,
    threshold: Annotated[
        float | None,
        typer.Option(min=0, max=1, help="Flag from this score.", show_default="the model's"),
    ] = None,
    identity_check: Annotated[
        int, typer.Option(min=0, help="Texts to rewrite for each axis of the swap check.")
    ] = 40,
    workers: Workers = None,
) -> None:
    """Measure a model, scan or a construct on labelled texts that it was not trained on."""
    folder = output or dated_folder()
    scorer = workflows.load_scorer(model, scan_options)
    if labels:
        require_path(labels)
    evaluation = EvaluateOptions(labels, tuple(by or ()), threshold, identity_check, judge_options)
    run_id, tested, tables = workflows.evaluate_file(
        scorer, path, options, evaluation, folder, workers
    )
    positives, documents = (int(tested.metrics[key]) for key in ("positives", "documents"))
    print(f"{positives:,} positives and {documents - positives:,} controls, with 95% intervals.")
    print_table(
        list(report.TITLES.values()),
        [[report.with_interval(tested.metrics, key) for key in report.TITLES]],
    )
    if "auc_without_judge" in tested.metrics:
        without = report.with_interval(tested.metrics, "auc_without_judge")
        print(f"\nWithout the judge, the AUC on the same texts is {without}.")
    for column, table in tables.items():
        print()
        print_table(*report.figures_by_value(column, table))
    print(f"Wrote the figures, predictions and plots to {folder}.")
    print_next("write it up", command_line("methods", run_id))
