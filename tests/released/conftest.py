"""What a release offers to programs, in a form that can be recorded and compared."""

import inspect
from enum import Enum

import pytest
import typer
from hydra import compose, initialize_config_dir

import revenge_ml
from revenge_ml.cli.main import app
from revenge_ml.locations import shipped


def commands(command, name="revenge-ml"):
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{name} {word}")
    for place, one in enumerate(command.params):
        flags = [flag for flag in (*one.opts, *one.secondary_opts) if flag.startswith("-")]
        for flag in flags or [f"argument {place + 1}"]:
            default = "required" if one.required else f"default {one.default}"
            yield f"{name} {flag}: {default}"
        for choice in type(one.default) if isinstance(one.default, Enum) else ():
            yield f"{name} {flags[0]} {choice}"
    yield name


def config_keys():
    with initialize_config_dir(str(shipped("conf")), version_base="1.3"):
        for file in shipped("conf").glob("*/*.yaml"):
            choice = f"{file.parent.name}={file.stem}"
            for key, value in compose("config", [choice])[file.parent.name].items():
                yield f"{choice} {file.parent.name}.{key}={value}"
        yield from (f"{k}={v}" for k, v in compose("config").items() if not hasattr(v, "keys"))


def exported():
    for name in revenge_ml.__all__:
        value = getattr(revenge_ml, name)
        yield f"revenge_ml.{name}"
        for one in () if name == "UserError" else inspect.signature(value).parameters.values():
            yield f"revenge_ml.{name}({one.replace(annotation=one.empty)})"


@pytest.fixture(scope="session")
def interface():
    return {*commands(typer.main.get_command(app)), *config_keys(), *exported()}
