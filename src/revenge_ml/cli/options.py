"""Arguments and options that several commands share."""

from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from revenge_ml.errors import UserError
from revenge_ml.output import STANDARD

CHAMPION = "models:/revenge-ml@champion"


class Metric(StrEnum):
    f1_macro = "f1_macro"
    f1 = "f1"
    auc = "auc"
    average_precision = "average_precision"
    precision = "precision"
    recall = "recall"


class Keyword(StrEnum):
    keep = "keep"
    drop = "drop"


SCORER_KINDS = (
    "A model's URI, run id or folder; scan; one of its scores, as in scan:loneliness; a "
    "construct's .yaml file; or one construct of a codebook, as in codebook.csv:envy."
)
ScorerName = Annotated[str, typer.Option("--model", help=SCORER_KINDS)]
RankBy = Annotated[Metric, typer.Option("--metric", help="The figure that ranks runs.")]
Where = Annotated[
    list[str] | None,
    typer.Option(metavar="KEY=VALUE", help="Only runs with this setting. May be repeated."),
]
Workers = Annotated[
    int | None,
    typer.Option(min=1, help="Processes for tagging.", show_default="one a core, up to 8"),
]
Ray = Annotated[
    str | None,
    typer.Option(
        "--ray",
        metavar="ADDRESS",
        help="Work on Ray (HOST:PORT, auto or local), and make -o a folder of Parquet parts.",
    ),
]
KeywordChoice = Annotated[
    Keyword, typer.Option("--keyword", help="drop removes 'revenge' and its forms.")
]
VectorsName = Annotated[
    str,
    typer.Option("--vectors", help="glove, encoder, google_news, or the path of a vector file."),
]
Lexicons = Annotated[
    Path | None,
    typer.Option(help="A file or folder of word lists.", show_default="the eleven that ship"),
]
TaggerName = Annotated[
    str | None,
    typer.Option(
        "--tagger", help="A spaCy package or path, or plain.", show_default="en_core_web_sm"
    ),
]
TopK = Annotated[int, typer.Option(min=1, help="How many of a text's heaviest words to keep.")]


def _folder(path: Path | None) -> Path:
    if path == STANDARD:
        raise UserError("This command writes several files. Give -o a folder, and not '-'.")
    return path or dated_folder()


Folder = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        help="The folder to write.",
        show_default="under outputs",
        callback=_folder,
    ),
]


def dated_folder() -> Path:
    """A new folder, named as Hydra names that of a run."""
    return Path(datetime.now().strftime("outputs/%Y-%m-%d/%H-%M-%S-%f"))


def pairs(flag: str, given: list[str] | None) -> dict[str, str]:
    """Split a repeated option.

    >>> pairs("--where", ["model=lda,knn"])
    {'model': 'lda,knn'}
    """
    for pair in given or []:
        if "=" not in pair:
            raise UserError(f"Cannot read {flag} {pair}. Write it as {flag} KEY=VALUE.")
    return dict(pair.split("=", 1) for pair in given or [])


JudgeModel = Annotated[
    str | None,
    typer.Option(
        metavar="NAME_OR_FOLDER",
        help="An entailment model, to judge every score. With --judge-url, the served model.",
        show_default="the careful reader for our scores, else BART-large-MNLI",
    ),
]
Judge = Annotated[
    str, typer.Option(metavar="N|all", help="Have the judge reread the N highest texts.")
]
Encoder = Annotated[
    str | None,
    typer.Option(
        metavar="NAME_OR_FOLDER",
        help="A sentence encoder in ONNX form, for the reader statements.",
        show_default="MiniLM",
    ),
]
Reader = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="Who reads our seven scores: fast, careful (more accurate, and slower), multilingual "
        "(for other languages too) or statements.",
        show_default="fast",
    ),
]
