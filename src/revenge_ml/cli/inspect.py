"""``revenge-ml inspect``: what was read, and what was not."""

import json
from typing import Annotated

import typer

from revenge_ml import corpus
from revenge_ml.cli.files import Input
from revenge_ml.cli.next_commands import suggest, unused
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.settings import ReadOptions


@with_read_options
def inspect(
    context: typer.Context,
    path: Input,
    options: ReadOptions,
    as_json: Annotated[bool, typer.Option("--json", help="List everything, as JSON.")] = False,
) -> None:
    """Show how an input is read, and which texts each command would score or skip."""
    inventory = corpus.take_inventory(corpus.read(path, options, labels="optional"))
    if as_json:
        typer.echo(json.dumps(inventory, indent=2))
        return
    typer.echo(corpus.describe(inventory))
    if inventory["commands"][0]["scored"]:
        outputs = ["-o", unused("scores.xlsx"), "--html", unused("scores.html")]
        suggest(context, "score the texts", "scan", *outputs)
