"""``revenge-ml fetch``."""

from pathlib import Path
from typing import Annotated

import typer

from revenge_ml import workflows
from revenge_ml.cli.options import Encoder


def fetch(
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Also copy the models into this folder.")
    ] = None,
    judge: Annotated[
        bool | None,
        typer.Option(
            help="Get both judges too: the careful reader (438 MB) and BART (1.6 GB).",
            show_default="BART only if its extra is installed",
        ),
    ] = None,
    experiments: Annotated[
        bool, typer.Option(help="Get spaCy's model and GloVe (875 MB), which scan does not need.")
    ] = True,
    reader: Annotated[
        str | None, typer.Option(metavar="NAME", help="Get this reader too, such as multilingual.")
    ] = None,
    encoder: Encoder = None,
    judge_model: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_FOLDER", help="An entailment model.", show_default="BART-large-MNLI"
        ),
    ] = None,
) -> None:
    """Download the pretrained models, for a machine that will be offline."""
    found = workflows.fetch_models(encoder, judge_model, judge, experiments, output, reader)
    for role, folder in found:
        print(f"The {role} is {f'in {folder}' if folder else 'on this machine'}.", flush=True)
    if output:
        print(f"On the other machine, name the copy of {output} in REVENGE_ML_PRETRAINED.")
    print("Next, give your file of texts to revenge-ml inspect.")
