"""``revenge-ml reproduce``."""

from pathlib import Path
from typing import Annotated

import typer

from revenge_ml import labels, report, workflows
from revenge_ml.cli.options import Folder, dated_folder
from revenge_ml.cli.terminal import command_line, print_next, print_table
from revenge_ml.errors import UserError
from revenge_ml.output import check_output_folder


def reproduce(
    name: Annotated[
        str,
        typer.Argument(
            help="all, ranking, analysis1, table2, analysis2, table3, table4, same_register, "
            "length_matched or theory."
        ),
    ],
    overrides: Annotated[
        list[str] | None,
        typer.Argument(metavar="[KEY=VALUE]...", help="Settings for every run, such as data_dir."),
    ] = None,
    output: Folder = None,
) -> None:
    """Run a study, skipping finished runs, and report the paper's figures beside ours."""
    from revenge_ml.cli.config import compose_settings, expand
    from revenge_ml.cli.overrides import accept

    plans, given, folder = (
        workflows.load_plans(name),
        accept(overrides or []),
        output or dated_folder(),
    )
    if len(expand(given)) > 1 or any(override.startswith("dataset=") for override in given):
        raise UserError(
            "A study chooses its own datasets and does not sweep. Give each key one value, and "
            "name your data with data_dir=FOLDER or dataset.path=FILE."
        )
    values = (Path(override.partition("=")[2]) for override in given)
    check_output_folder(folder, ("report.html", "results.csv"), *values)
    reproduction = workflows.Reproduction(plans, given, compose_settings, folder)
    outcomes = reproduction.run()
    page = report.write_report(folder, command_line("reproduce", name, *given), outcomes)
    for outcome in outcomes:
        _print(outcome)
    if any(outcome.on_sample for outcome in outcomes):
        print(labels.layout_of_real_data(reproduction.datasets), end="\n\n")
    print(f"Wrote {page} and results.csv beside it.")
    if any(line.run_id for outcome in outcomes for line in outcome.lines):
        print_next("see the runs and their plots", command_line("ui"))


def _print(outcome: "report.Outcome") -> None:
    print(
        outcome.title + (" (SAMPLE data: these figures mean nothing)" if outcome.on_sample else "")
    )
    if "chosen" in outcome.columns:
        ranked = (
            [
                name,
                *(line.ours_text for line in statistics),
                *("yes" * bool(figure) for figure in (chosen.ours, chosen.paper)),
            ]
            for name, (*statistics, chosen) in (
                (name, row.values()) for name, row in outcome.grid.items()
            )
        )
        print_table(["score", *outcome.columns[:-1], "our ten", "the paper's"], ranked)
        print()
        return
    rows = (
        [
            line.row,
            line.figure,
            line.paper_text,
            line.ours_text,
            "" if line.length_auc is None else f"{line.length_auc:.2f}",
        ]
        for line in outcome.lines
    )
    print_table(["row", "figure", "paper", "ours", "length AUC"], rows)
    for line in {line.row: line for line in outcome.lines if line.run_id}.values():
        cautions = f" Cautions: {line.note}." if line.note else ""
        print(f"{line.row}: {line.positives:,} positives, {line.controls:,} controls.{cautions}")
    print()
