"""From keyword arguments to the options that the workflows take."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal, TypeVar

from pydantic import ValidationError

from revenge_ml.cli.options import dated_folder
from revenge_ml.errors import UserError
from revenge_ml.settings import ReadOptions, ScanOptions

Keyword = Literal["keep", "drop"]
Options = TypeVar("Options", bound=ReadOptions)


def reading_options(kind: type[Options], given: Mapping[str, object]) -> Options:
    """Return the options. One that is None counts as not given, so a model's own default holds."""
    for name in given:
        if name not in kind.model_fields:
            raise UserError(
                f"There is no argument '{name}'. The reading options are: "
                f"{', '.join(kind.model_fields)}."
            )
    try:
        return kind.model_validate({name: it for name, it in given.items() if it is not None})
    except ValidationError as error:
        first = error.errors()[0]
        where = f"{first['loc'][0]}: " if first["loc"] else ""
        raise UserError(f"{where}{first['msg'].removeprefix('Value error, ')}.") from None


def scan_options(reader: str | None, keyword: Keyword, encoder: str | Path | None) -> ScanOptions:
    """Return how ``scan`` and constructs are to read."""
    return ScanOptions((), keyword == "drop", str(encoder) if encoder else None, reader=reader)


def checked_workers(workers: int | None) -> int | None:
    """Return the number of cores to use, or refuse it."""
    if workers is not None and workers < 1:
        raise UserError("workers must be 1 or more.")
    return workers


def output_folder(output: str | Path | None) -> Path:
    """Return the folder that was named, or else a new one under ``outputs``."""
    return Path(output or dated_folder()).expanduser().absolute()
