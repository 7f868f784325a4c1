"""From Hydra overrides to typed settings, with errors that list the valid choices."""

import difflib
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import hydra
from hydra import compose, initialize_config_dir
from hydra._internal.core_plugins.basic_sweeper import BasicSweeper
from hydra.core.global_hydra import GlobalHydra
from hydra.errors import HydraException
from hydra.initialize import get_gh_backup, restore_gh_from_backup
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException
from pydantic import ValidationError

from revenge_ml import features, workflows
from revenge_ml.cli.overrides import STUDIES, accept, parse
from revenge_ml.cluster import LOCAL, check_address
from revenge_ml.errors import UserError
from revenge_ml.locations import shipped
from revenge_ml.settings import Settings


@dataclass(frozen=True)
class RayLaunch:
    """Where a sweep on Ray runs and writes, and the other arguments of ``ray.init``."""

    address: str
    folder: Path
    options: dict[str, Any]


def to_settings(config: DictConfig) -> Settings:
    with _hydra_errors():
        values: Any = OmegaConf.to_container(config, resolve=True)
    try:
        settings = Settings.model_validate(values)
        features.own_settings(settings.features)
    except ValidationError as error:
        raise UserError(" ".join(map(_describe, error.errors()))) from None
    return workflows.with_stand_ins(settings)


def _describe(problem: Any) -> str:
    key = ".".join(map(str, problem["loc"]))
    if problem["type"] == "value_error":
        return f"{problem['msg'].removeprefix('Value error, ')}."
    return f"{key}={problem['input']} is not valid: {problem['msg'].lower()}."


def expand(overrides: Sequence[str]) -> list[list[str]]:
    """The overrides of each job in a sweep."""
    with _hydra_errors():
        return [list(job) for job in BasicSweeper.split_arguments(parse(overrides), None)[0]]


def compose_settings(overrides: Sequence[str]) -> Settings:
    """The settings of one job, or an error, before any work is done."""
    parsed = parse(overrides)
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


def compose_one(typed: Sequence[str]) -> Settings:
    """Return the settings of one run for a caller in Python, whose process is left as it was."""
    # The caller may be a Hydra application itself, and Hydra allows one at a time.
    hydra_state, studies = get_gh_backup(), os.environ.get(STUDIES)
    GlobalHydra.instance().clear()
    try:
        overrides = accept(typed)
        if len(expand(overrides)) > 1:
            raise UserError("Comma-separated values make a sweep. Call train once for each value.")
        return compose_settings(overrides)
    finally:
        restore_gh_from_backup(hydra_state)
        os.environ.pop(STUDIES, None)
        os.environ.update({STUDIES: studies} if studies else {})


def compose_ray(overrides: Sequence[str]) -> RayLaunch:
    """The launcher's settings, from any one job of a sweep with ``hydra/launcher=ray``."""
    if not find_spec("hydra_plugins.hydra_ray_launcher"):
        raise UserError(
            'The Ray launcher is not installed. In the checkout, run: pip install ".[cluster]"'
        )
    own = [override for override in overrides if override.lstrip("+").startswith("hydra")]
    with _hydra_errors(), initialize_config_dir(str(shipped("conf")), version_base="1.3"):
        chosen = compose("config", own, return_hydra_config=True).hydra
        options: Any = OmegaConf.to_container(chosen.launcher.ray.init, resolve=True)
        folder = Path(chosen.sweep.dir).absolute()
    address = str(options.pop("address", None) or os.environ.get("RAY_ADDRESS") or LOCAL)
    check_address(address)
    return RayLaunch(address, folder, options)


def launch(task: Callable[[DictConfig], None], arguments: list[str]) -> None:
    """Let Hydra call the task, once or for each job."""
    # Without this Hydra prints a traceback and exits, where ``main`` should get the exception.
    os.environ["HYDRA_FULL_ERROR"] = "1"
    sys.argv[1:] = arguments
    try:
        hydra.main(str(shipped("conf")), "config", version_base="1.3")(task)()
    except OSError as error:
        raise UserError(
            f"Could not write the run's output: {getattr(error, 'cause', error)}. Free some space, "
            "or choose another folder with hydra.run.dir=FOLDER (in a sweep, hydra.sweep.dir)."
        ) from error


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


@contextmanager
def _hydra_errors() -> Iterator[None]:
    try:
        yield
    except (HydraException, OmegaConfBaseException) as error:
        message = str(error).split("Config search path:")[0]
        raise UserError(" ".join(message.split())) from None
