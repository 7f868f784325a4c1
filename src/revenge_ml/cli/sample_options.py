"""What ``review --sample`` and ``prevalence`` share."""

from typing import Annotated

import typer

from revenge_ml import model, scanning, workflows
from revenge_ml.errors import UserError
from revenge_ml.settings import ScanOptions

By = Annotated[
    list[str] | None,
    typer.Option(metavar="COLUMN,...", help="One or two columns whose values make the groups."),
]
ScoreColumn = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Take the scores from this column, and score nothing."),
]


def columns_in(by: list[str] | None) -> tuple[str, ...]:
    """Return the columns of ``--by``, which may be repeated or have commas.

    >>> columns_in(["forum, year"])
    ('forum', 'year')
    """
    names = tuple(dict.fromkeys(name.strip() for given in by or () for name in given.split(",")))
    if len(names) > 2 or "" in names:
        raise UserError("--by takes one or two columns, as in: --by forum,country")
    return names


def scorer_for(name: str | None, score_column: str | None, options: ScanOptions) -> "model.Scorer":
    """Return the scorer. A column that has the name of a score of ``scan`` is taken to hold it."""
    score = score_column if score_column in scanning.SHIPPED else "score"
    return workflows.load_scorer(name or f"scan:{score}", options, also_scans=True)
