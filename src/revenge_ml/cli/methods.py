"""``revenge-ml methods``."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from revenge_ml import workflows
from revenge_ml.cli.files import written
from revenge_ml.cli.options import CHAMPION
from revenge_ml.output import STANDARD, check_destination, write_text


class Markup(StrEnum):
    markdown = "markdown"
    latex = "latex"


def methods(
    steps: Annotated[
        list[str],
        typer.Argument(
            metavar="STEP...",
            help="A table of scan; the folder of prevalence, run or evaluate; a run's id; last; "
            "or champion. Several give one text.",
        ),
    ],
    output: Annotated[
        Path | None, written("The file to write, in place of standard output.", "--output", "-o")
    ] = None,
    markup: Annotated[
        Markup | None,
        typer.Option("--format", help="The markup.", show_default="latex for a .tex file"),
    ] = None,
) -> None:
    """Write a study's methods, results and limitations for a paper, from what was recorded."""
    target = output or STANDARD
    check_destination(target, *(Path(step) for step in steps if Path(step).is_file()))
    sources = [CHAMPION if step == "champion" else step for step in steps]
    latex = markup == Markup.latex if markup else target.suffix.lower() == ".tex"
    write_text(target, workflows.describe_study(sources, latex))
    if target != STANDARD:
        print(f"Wrote {target}. See its list of what only you can add.")
