"""Settings as the user types them, to overrides as Hydra must get them."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, Quote, QuotedString
from hydra.errors import HydraException

from revenge_ml.errors import UserError
from revenge_ml.settings import PATHS

STUDIES = "REVENGE_ML_STUDIES"
_PLACES = (*PATHS, "hydra.run.dir", "hydra.sweep.dir")
_LISTS = ("dataset.positive_label", "dataset.speaker", "dataset.not_speaker")
_TEXTS = re.compile(
    r"dataset\.(\w+_column|positive_label|encoding|delimiter|sheet|gender|(not_)?speaker)"
    r"|cv\.column|experiment_name"
)
_PIECE = re.compile(
    r"""(?:^|,)\s*('[^']*'|"[^"]*"|\[[^\]]*\]|(?:\$\{[^}]*\}|\\.|[^,])*)\s*(?=,|$)"""
)
_SWEEP_FUNCTION = re.compile(r"(choice|range|sort|shuffle|str)\(.*\)")


def accept(overrides: Sequence[str], sweeping: bool = False) -> list[str]:
    """Names, labels and paths are quoted where Hydra would take them for something else.

    The address of ``tune.storage`` moves to the environment, because Hydra saves overrides to
    files and it may hold a password.

    >>> accept(["data_dir=café, 2", "dataset.sheet=2024", "seed=1"])
    ["data_dir='café, 2'", "dataset.sheet='2024'", 'seed=1']
    """
    accepted = []
    for override in overrides:
        written, equals, value = override.partition("=")
        key = written.lstrip("+")
        if key == "tune.storage" and value != "null" and not value.startswith("${"):
            os.environ[STUDIES] = value.strip("'\"")
        elif equals and (key in _PLACES or _TEXTS.fullmatch(key)):
            accepted.append(f"{written}={_as_typed(key, value, sweeping)}")
        else:
            accepted.append(override)
    return accepted


def _as_typed(key: str, value: str, sweeping: bool) -> str:
    if sweeping and _SWEEP_FUNCTION.fullmatch(value):
        return value
    exists = os.path.exists(os.path.expanduser(value))  # noqa: PTH110, PTH111 - these never raise
    is_one_path = key in _PLACES and (key.startswith("hydra") or exists)
    if sweeping and not is_one_path and all(pieces := _PIECE.findall(value)):
        return ",".join(_one_value(key, piece) for piece in pieces)
    return _one_value(key, value)


def _one_value(key: str, value: str) -> str:
    # One column may be called [x].
    is_list = key in _LISTS or (key == "dataset.text_column" and "," in value)
    if is_list and re.fullmatch(r"\[.+\]", value):
        return f"[{','.join(_one_value('', piece) for piece in _PIECE.findall(value[1:-1]))}]"
    with suppress(UserError):
        (read,) = parse([f"key={value}"])
        if value == "null" or (not read.is_sweep_override() and isinstance(read.value(), str)):
            return value
    return quote(value)


def quote(value: object) -> str:
    return QuotedString(str(value), Quote.single).with_quotes()


def parse(overrides: Sequence[str]) -> list[Override]:
    parser, parsed = OverridesParser.create(), []
    for override in overrides:
        try:
            parsed.append(parser.parse_override(override))
        except HydraException:
            raise UserError(
                f"Cannot read '{override}'. Settings are written KEY=VALUE, and a list as [a,b]. "
                "Any other value with brackets needs inner quotes, as in \"KEY='a (2)'\". "
                "For the other commands, see: revenge-ml --help"
            ) from None
    return parsed
