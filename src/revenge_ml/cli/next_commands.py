"""The likely next command, with the input and the flags that the user gave this one."""

import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path

import typer

from revenge_ml import formats
from revenge_ml.cli.terminal import command_line, print_next
from revenge_ml.settings import DatasetSettings, ReadOptions, ScanReadOptions

FIRST_SAMPLE = 300
_SCANNING = ("reader", "keyword", "encoder")
_SAMPLING = ("model", "score_column", "by", *_SCANNING, *ScanReadOptions.model_fields)
_FLAGS_OF = {
    "scan": (*_SCANNING, *ScanReadOptions.model_fields),
    "review": _SAMPLING,
    "prevalence": _SAMPLING,
    "explain": ("model", *_SCANNING, *ReadOptions.model_fields),
    "evaluate": ("model", *_SCANNING, *ReadOptions.model_fields),
}
# Verdicts are their own labels, and are only on texts that passed these filters.
_NOT_FOR_VERDICTS = {"label_column", "positive_label", "gender", "min_age", "max_age"}


def on_same_input(context: typer.Context, command: str, *flags: object) -> str:
    """Return a command line for the same input, with each given flag that it shares."""
    given = context.params
    words = [given.get("path") or given["paths"][0], *flags]
    for name in _FLAGS_OF[command]:
        flag, value = name.replace("_", "-"), given.get(name)
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        elif value is not None and (name, value) != ("keyword", "keep"):
            for item in value if isinstance(value, list | tuple) else [value]:
                words += [f"--{flag}", item]
    return command_line(command, *words)


def suggest(context: typer.Context, purpose: str, command: str, *flags: object) -> None:
    """Print the next command, unless the input was a pipe or its files would land in the input."""
    path = Path(context.params.get("path") or context.params["paths"][0])
    if not (path.name.startswith(formats.PIPED) or Path.cwd().is_relative_to(path.resolve())):
        print_next(purpose, on_same_input(context, command, *flags))


def unused(name: str) -> Path:
    """Return this name, or failing that a numbered one, so that pasting replaces no file."""
    path = Path(name)
    numbered = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    return next(other for other in numbered if not other.exists()) if path.exists() else path


def training_command(path: Path, verdicts: Path, options: ReadOptions) -> str:
    """Return the command that trains on these verdicts, and reads the texts as the coder did."""
    given = {"path": path, "labels": verdicts} | dict(_differing_from_a_run(options))
    settings = (f"dataset.{key}={_as_setting(value)}" for key, value in given.items())
    return command_line("run", "features=sense", "dataset=custom", *settings)


def _differing_from_a_run(options: ReadOptions) -> Iterator[tuple[str, object]]:
    for name in ReadOptions.model_fields:
        value = getattr(options, name)
        if name not in _NOT_FOR_VERDICTS and value != DatasetSettings.model_fields[name].default:
            yield name, value


def _as_setting(value: object) -> str:
    """Return a value as ``run`` takes it.

    >>> _as_setting(False), _as_setting(["Q1", "Why, then?"])
    ('false', '[Q1,"Why, then?"]')
    """
    if isinstance(value, list):
        needs_quotes = re.compile(r"^['\"\[]|,").search
        items = (
            '"' + item.replace('"', "") + '"' if needs_quotes(item) else item for item in value
        )
        return f"[{','.join(items)}]"
    return str(value).lower() if isinstance(value, bool) else str(value)
