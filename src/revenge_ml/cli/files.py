"""The files that a command reads and writes. Mistakes show before anything slow is imported."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from revenge_ml import corpus, formats
from revenge_ml.errors import no_such_path
from revenge_ml.output import STANDARD, piping
from revenge_ml.settings import ReadOptions, Settings


def _input(context: typer.Context, path: Path) -> Path:
    if path == STANDARD:
        return context.with_resource(formats.piped_file(sys.stdin.buffer))
    require_path(path)
    return path


def require_path(path: Path) -> None:
    try:
        os.lstat(path.expanduser())
    except FileNotFoundError:
        raise no_such_path(path) from None
    except OSError:
        pass  # the reader names the cause


def require_data(jobs: Sequence[Settings]) -> None:
    """A path that only some jobs of a sweep lack fails those jobs, and the others go on."""
    named = [set(job.dataset.files) for job in jobs]
    for path in sorted(set.intersection(*named)):
        require_path(path)


def _output(context: typer.Context, path: Path | None) -> Path | None:
    if path == STANDARD:
        context.with_resource(piping())
    return path


def written(text: str, *flags: str) -> Any:
    """Return an option that names a file to write, or ``-`` for standard output."""
    return typer.Option(*flags, help=text, callback=_output)


def with_question(keep: str, options: ReadOptions) -> str:
    """Return ``--keep``, with the column that tells the answers to several questions apart."""
    return f"{corpus.QUESTION},{keep}" if options.questions and keep.strip() != "all" else keep


Input = Annotated[
    Path,
    typer.Argument(metavar="INPUT", help="A file, a folder, an archive, or -.", callback=_input),
]
Output = Annotated[
    Path, written("The file to write: .csv, .xlsx, .parquet, .jsonl, or -.", "--output", "-o")
]
Page = Annotated[Path, written("The page to write.", "--output", "-o")]
Keep = Annotated[
    str, typer.Option(metavar="COLUMN,...|all", help="Carry these columns of the input along.")
]
