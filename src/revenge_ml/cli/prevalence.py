"""``revenge-ml prevalence``."""

import logging
import math
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from revenge_ml import corpus, estimation, report, review, workflows
from revenge_ml.cli.files import Input, require_path
from revenge_ml.cli.next_commands import FIRST_SAMPLE, on_same_input
from revenge_ml.cli.options import SCORER_KINDS, Folder, Workers, dated_folder
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.cli.sample_options import By, ScoreColumn, columns_in, scorer_for
from revenge_ml.cli.scan_options import with_scan_options
from revenge_ml.cli.terminal import command_line, print_next, print_table
from revenge_ml.errors import UserError
from revenge_ml.output import check_output_folder
from revenge_ml.settings import ScanOptions, ScanReadOptions

log = logging.getLogger(__name__)

_USUAL_WIDTH = 0.1


class Period(StrEnum):
    day = "day"
    week = "week"
    month = "month"
    year = "year"


@with_read_options
@with_scan_options
def prevalence(
    context: typer.Context,
    path: Input,
    options: ScanReadOptions,
    scan_options: ScanOptions,
    output: Folder = None,
    labels: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Verdicts of review, or a table of ids and labels.",
            show_default="NAME.verdicts.jsonl, if it is here",
        ),
    ] = None,
    random_sample: Annotated[
        bool, typer.Option("--random-sample", help="The table's texts were drawn at random.")
    ] = False,
    by: By = None,
    over: Annotated[Period | None, typer.Option(help="Give each period, and a trend.")] = None,
    model: Annotated[str | None, typer.Option(help=SCORER_KINDS, show_default="scan")] = None,
    score_column: ScoreColumn = None,
    threshold: Annotated[
        float | None,
        typer.Option(help="The uncorrected share counts from this score.", show_default="0.5"),
    ] = None,
    plan: Annotated[
        bool, typer.Option("--plan", help="Say how many labels are needed, and stop.")
    ] = False,
    width: Annotated[
        float | None,
        typer.Option(help="For --plan: the width wanted. 0.1 is as from 10% to 20%."),
    ] = None,
    workers: Workers = None,
) -> None:
    """Estimate how common a theme is, in which group, and whether it is rising."""
    if width is not None and not (plan and 0 < width < 1):
        raise UserError("--width goes with --plan, and is a share: 0.05 for five points.")
    if threshold is not None and not math.isfinite(threshold):
        raise UserError("--threshold must be a number, such as 0.5.")
    corpus.read(path, options)  # a wrong path should not wait for the model to load
    scorer = scorer_for(model, score_column, scan_options)
    reading, folder = corpus.read(path, scorer.cleaning_options(options)), output or dated_folder()
    if not labels and (usual := review.default_verdicts(path, scorer.question)).is_file():
        labels = usual
        log.info("The labels are those in %s.", labels)
    if labels:
        require_path(labels)
    workflows.check_labels(labels, random_sample)
    job = workflows.PrevalenceOptions(
        labels, columns_in(by), over and over.value, score_column, threshold, workers, scan_options
    )

    def sample_command(size: int) -> str:
        elsewhere = labels and not random_sample and context.params["labels"]
        flags = ["--sample", str(size), *(["--verdicts", str(labels)] if elsewhere else [])]
        return on_same_input(context, "review", *flags)

    if plan:
        found = workflows.plan_prevalence(reading, scorer, job)
        if size := _print_plan(found, width or _USUAL_WIDTH, bool(by)):
            print_next("label them", sample_command(size))
        return
    check_output_folder(folder, report.PREVALENCE_FILES, path, labels)
    study = workflows.estimate_prevalence(reading, scorer, job, sample_command(FIRST_SAMPLE))
    run_id = workflows.record_prevalence(study, folder)
    for table in report.shown_tables(study, with_periods=False):
        print(table.title)
        print_table(table.header, table.rows)
        print()
    for note in report.prevalence_notes(study):
        print(note)
    print(f"Wrote {folder / 'prevalence.html'}, with the tables, plot and method beside it.")
    print(f"MLflow run: {run_id}")
    if study.corrected:
        print_next("write it up", command_line("methods", run_id))
    else:
        print(report.UNCORRECTED)
        print_next("correct them by labelling a sample", study.sample_command)


def _print_plan(plan: "estimation.Plan", width: float, by_group: bool) -> int | None:
    """Return the number of labels that the width needs, if any is enough."""
    basis = "the labels so far" if plan.from_labels else "the scores"
    whose = "the widest group's" if by_group else "the"
    print(
        f"Expected width of {whose} 95% interval, in percentage points. It assumes a share of "
        f"{plan.share:.1%}, from {basis}."
    )
    rows = (
        [f"{size:,}", *("none" if math.isnan(value) else f"{100 * value:.1f}" for value in row)]
        for size, row in plan.widths.iterrows()
    )
    print_table(["labels in all", f"going by {basis}", "if the scores tell nothing"], rows)
    hoped, useless = (plan.labels_for(width, column) for column in ("hoped", "useless"))
    wanted = f"A width of {100 * width:.3g} points"
    if not hoped:
        print(f"{wanted} is out of reach with these sizes. It takes more texts, or fewer groups.")
        return None
    worst = f"up to {max(useless, hoped):,}" if useless else "more than any size here"
    print(f"{wanted} takes about {hoped:,} labels, and {worst} if the scores tell nothing.")
    return hoped
