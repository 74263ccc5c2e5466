"""Let a command take a group of flags as one argument, which typer alone cannot."""

import copy
import dataclasses
import inspect
from collections.abc import Callable, Iterator, Mapping
from inspect import Parameter
from typing import Annotated, Any, get_args


class Group:
    """A dataclass whose fields are annotated as flags are. Any other is the caller's to give."""


UNLISTED = "unlisted"
"""``Annotated[Group, UNLISTED]`` takes the flags, but leaves them out of the help."""


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Return the command as typer needs it, with a parameter for each flag of its groups."""
    parameters: list[Parameter] = []
    groups = {}
    for parameter in inspect.signature(command).parameters.values():
        kind, *marks = get_args(parameter.annotation) or [parameter.annotation]
        if isinstance(kind, type) and issubclass(kind, Group):
            groups[parameter.name] = kind
            parameters += _parameters(kind, hidden=UNLISTED in marks)
        else:
            parameters.append(parameter)

    def call(**flags: Any) -> None:
        for name, group in groups.items():
            flags[name] = group(**{flag: flags.pop(flag) for flag in group.__annotations__})
        command(**flags)

    call.__name__, call.__doc__ = command.__name__, command.__doc__
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return call


def ungrouped(arguments: Mapping[str, Any], *left_out: str) -> dict[str, Any]:
    """Return a command's arguments, but for those left out, with each group's flags one by one."""
    flags = {}
    for name, value in arguments.items():
        if name not in left_out:
            flags.update(vars(value) if isinstance(value, Group) else {name: value})
    return flags


def _parameters(group: Any, hidden: bool) -> Iterator[Parameter]:
    for field in dataclasses.fields(group):
        if not get_args(field.type):
            continue
        kind, option = get_args(field.type)
        option = copy.copy(option)
        option.hidden = hidden
        annotation = Annotated[kind, option]  # type: ignore[valid-type]
        yield Parameter(
            field.name, Parameter.KEYWORD_ONLY, default=field.default, annotation=annotation
        )
