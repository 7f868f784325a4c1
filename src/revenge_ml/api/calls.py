"""What every public function does around its work: check arguments, and speak Python's terms."""

import inspect
import re
from collections.abc import Callable, Collection
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

from pydantic import ConfigDict, TypeAdapter, ValidationError

from revenge_ml.api.messages import showing_messages
from revenge_ml.errors import UserError
from revenge_ml.settings import ScanReadOptions

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_BOTH_SPELLINGS = re.compile(r"--([a-z-]+)(?: \(in a run: dataset\.[^)]*\))")
_FLAG = re.compile(r"--([a-z][a-z-]*)|\bdataset\.([a-z_]+)")
_COMMAND = re.compile(r"\b(?:revenge-ml \w+|review|scan)(?: [A-Z]+)? --.*")


def public(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Return the function, with its arguments held to their annotations and its messages shown.

    Its first argument is the data, which it checks by itself.
    """
    signature = inspect.signature(function)
    names = set(signature.parameters)
    if "options" in names:
        names |= set(ScanReadOptions.model_fields)
    checked = [
        parameter
        for parameter in list(signature.parameters.values())[1:]
        if parameter.kind != parameter.VAR_KEYWORD
    ]

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        try:
            given = signature.bind(*args, **kwargs)
        except TypeError as error:
            raise TypeError(f"{function.__name__}(): {error}") from None
        try:
            for parameter in checked:
                if parameter.name in given.arguments:
                    given.arguments[parameter.name] = _valid(parameter, given.arguments)
            with showing_messages(lambda message: in_python_terms(message, names)):
                return function(*given.args, **given.kwargs)
        except UserError as error:
            error.args = (in_python_terms(str(error), names),)
            # Our frames would push the message off a notebook's screen.
            raise error.with_traceback(None) from None

    return call


def in_python_terms(message: str, arguments: Collection[str]) -> str:
    """Return a message that was written for a command, with the arguments that its flags stand for.

    >>> in_python_terms("Name it with --sheet (in a run: dataset.sheet=NAME).", ["sheet"])
    'Name it with the argument sheet.'
    >>> in_python_terms("Add --random-sample, or run: review --by forum", ["random_sample", "by"])
    "Add --random-sample, or run: review --by forum (Python's argument: random_sample)"
    """

    def argument(hint: re.Match[str]) -> str:
        name = hint[1].replace("-", "_")
        return f"the argument {name}" if name in arguments else hint[0]

    message = _BOTH_SPELLINGS.sub(argument, message)
    flags = _FLAG.finditer(_COMMAND.sub("", message))
    named = dict.fromkeys((flag[1] or flag[2]).replace("-", "_") for flag in flags)
    listed = ", ".join(name for name in named if name in arguments)
    return f"{message} (Python's argument{'s' * (',' in listed)}: {listed})" if listed else message


def wrong_type(name: str, value: object, remedy: str) -> UserError:
    """Return the refusal of an argument. It names the type alone, since the value may be a text."""
    return UserError(f"{name} cannot be of the type {type(value).__name__}. {remedy}")


def _valid(parameter: inspect.Parameter, given: dict[str, Any]) -> object:
    try:
        return _adapter(parameter.annotation).validate_python(given[parameter.name])
    except ValidationError:
        expected = re.sub(r"\b(?:[a-z_]+\.)+", "", inspect.formatannotation(parameter.annotation))
        raise UserError(
            f"{parameter.name} cannot be this {type(given[parameter.name]).__name__}. "
            f"It takes: {expected}."
        ) from None


@cache
def _adapter(annotation: Any) -> TypeAdapter[object]:
    return TypeAdapter(annotation, config=ConfigDict(arbitrary_types_allowed=True))
