"""The reading flags that every command with an input shares."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, get_args

import typer
from pydantic import ValidationError

from revenge_ml.errors import UserError


def with_read_options(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's ``options: ReadOptions`` parameter with a flag for each field.

    Only the flags that were given end up in ``options.model_fields_set``.
    """
    signature = inspect.signature(command, eval_str=True)
    kind = signature.parameters["options"].annotation
    own = [p for p in signature.parameters.values() if p.name != "options"]
    parameters = [*own, *(_flag(name, field) for name, field in kind.model_fields.items())]

    @wraps(command)
    def wrapper(*args: Any, **kwargs: Any) -> None:
        flags = {name: kwargs.pop(name, None) for name in kind.model_fields}
        try:
            options = kind(**{name: v for name, v in flags.items() if v is not None})
        except ValidationError as error:
            first = error.errors()[0]
            where = "".join(f"--{str(name).replace('_', '-')}: " for name in first["loc"])
            raise UserError(f"{where}{first['msg'].removeprefix('Value error, ')}.") from None
        command(*args, options=options, **kwargs)

    wrapper.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
    return wrapper


def _flag(name: str, field: Any) -> inspect.Parameter:
    option = typer.Option(
        help=field.description,
        rich_help_panel="Reading",
        show_default=False if field.default is None else str(field.default).lower(),
    )
    kind = field.annotation
    if list[str] in get_args(kind):
        # Labels have commas between them. A question or a name may hold one, so its flag repeats.
        kind = str if name == "positive_label" else list[str]
    annotation: Any = Annotated[kind | None, option]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )
