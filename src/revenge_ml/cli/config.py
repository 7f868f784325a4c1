"""From Hydra overrides to typed settings, with errors that list the valid choices."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from hydra import compose, initialize_config_dir
from hydra._internal.core_plugins.basic_sweeper import BasicSweeper
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException
from pydantic import ValidationError

from revenge_ml.errors import UserError
from revenge_ml.locations import shipped
from revenge_ml.settings import Settings


def to_settings(config: DictConfig) -> Settings:
    with _hydra_errors():
        values: Any = OmegaConf.to_container(config, resolve=True)
    try:
        return Settings.model_validate(values)
    except ValidationError as error:
        raise UserError(" ".join(map(_describe, error.errors()))) from None


def _describe(problem: Any) -> str:
    key = ".".join(map(str, problem["loc"]))
    if problem["type"] == "value_error":
        return f"{problem['msg'].removeprefix('Value error, ')}."
    return f"{key}={problem['input']} is not valid: {problem['msg'].lower()}."


def expand(overrides: Sequence[str]) -> list[list[str]]:
    """The overrides of each job in a sweep."""
    with _hydra_errors():
        return [list(job) for job in BasicSweeper.split_arguments(_parse(overrides), None)[0]]


def compose_settings(overrides: Sequence[str]) -> Settings:
    """The settings of one job, or an error, before any work is done."""
    parsed = _parse(overrides)
    groups = {folder.name: folder for folder in shipped("conf").iterdir() if folder.is_dir()}
    choices = []
    for override, text in zip(parsed, overrides, strict=True):
        if folder := groups.get(override.key_or_group):
            valid = sorted(file.stem for file in folder.glob("*.yaml"))
            if override.is_delete() or override.value() not in valid:
                raise _not_among(f"{text} is not valid.", str(override.value()), valid)
            choices.append(text)
    with _hydra_errors(), initialize_config_dir(str(shipped("conf")), version_base="1.3"):
        base = compose("config", choices)
        for override in parsed:
            _check_key(override.key_or_group, base)
        return to_settings(compose("config", list(overrides)))


def _check_key(key: str, base: DictConfig) -> None:
    group, _, inner = key.partition(".")
    if group == "hydra" or group.startswith("hydra/"):
        return
    if group not in base:
        nested = [
            f"{a!s}.{b!s}" for a, part in base.items() if isinstance(part, DictConfig) for b in part
        ]
        raise _not_among(f"There is no key '{key}'.", key, map(str, base), nested)
    part = base[group]
    if inner and not isinstance(part, DictConfig):
        raise UserError(f"There is no key '{key}': {group} takes a plain value, as {group}=VALUE.")
    if inner and (inner == "name" or inner not in part):
        valid = [f"{group}.{name}" for name in part if name != "name"] or [group]
        raise _not_among(f"There is no key '{key}' with {group}={part.name}.", key, valid)


def _not_among(
    problem: str, given: str, valid: Iterable[str], also: Iterable[str] = ()
) -> UserError:
    names = list(valid)
    near = difflib.get_close_matches(given, [*names, *also], n=1)
    guess = f" Did you mean {near[0]}?" if near else ""
    return UserError(f"{problem}{guess} Choose from: {', '.join(names)}.")


def _parse(overrides: Sequence[str]) -> list[Override]:
    parser, parsed = OverridesParser.create(), []
    for override in overrides:
        try:
            parsed.append(parser.parse_override(override))
        except HydraException:
            raise UserError(
                f"Cannot read '{override}'. Settings are written KEY=VALUE; a value with brackets, "
                "commas or accents needs inner quotes, as in \"dataset.path='posts (1).csv'\". "
                "For the other commands, see: revenge-ml --help"
            ) from None
    return parsed


@contextmanager
def _hydra_errors() -> Iterator[None]:
    try:
        yield
    except (HydraException, OmegaConfBaseException) as error:
        message = str(error).split("Config search path:")[0]
        raise UserError(" ".join(message.split())) from None
