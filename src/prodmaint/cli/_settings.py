"""Settings files: a command's flags and tables, in TOML."""

import inspect
import re
import tomllib
from collections.abc import Callable, Collection, Mapping
from datetime import date
from functools import cache
from importlib import import_module
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import Any, Literal, NamedTuple, get_args, get_origin

from typer.models import ArgumentInfo

from prodmaint import InvalidInputError, ProdmaintError
from prodmaint._base import checks
from prodmaint._base.models import PACKAGES
from prodmaint.cli._flags import Calendar, Reading

FORMAT = 1
COMMANDS = ("fit", "interval", *PACKAGES)

# The flags that mean the same everywhere, and so may stand at the top of a file.
_SHARED = (*Calendar.__annotations__, *Reading.__annotations__)
# Two ways to say one thing. Whoever has the last word chooses the way.
_RIVALS = [
    ({"fit"}, {"lifetime", "shape", "scale"}),
    ({"plan"}, {"cycle", "sequence", "interval", "window"}),
    ({"hours_per_week"}, {"shifts"}),
]
_KINDS = {bool: "true or false", int: "a whole number", float: "a number"}
_BACKSLASH = "A path with backslashes needs single quotes."


class Flag(NamedTuple):
    """A flag or a table of a command."""

    keys: list[str]
    """Its names in a file, the usual one first."""
    kind: Any
    default: Any
    is_required: bool
    is_table: bool
    is_hidden: bool


def command_named(name: str) -> Callable[..., None]:
    module = import_module(f"prodmaint.cli._{PACKAGES.get(name, name)}")
    command: Callable[..., None] = getattr(module, "command" if name in PACKAGES else name)
    return command


@cache
def flags_of(command: str) -> dict[str, Flag]:
    """Describe a command's arguments, by name. A table is positional, or a FILE or TABLE."""
    flags = {}
    for name, parameter in inspect.signature(command_named(command)).parameters.items():
        if not get_args(parameter.annotation):  # That is typer's context.
            continue
        kind, option = get_args(parameter.annotation)
        if type(None) in get_args(kind):
            kind = get_args(kind)[0]
        # In an annotation, typer keeps a flag's first name as the option's default.
        names = [option.default, *(option.param_decls or ())]
        keys = [each.partition("/")[0][2:] for each in names if isinstance(each, str)]
        is_required = parameter.default is parameter.empty
        flags[name] = Flag(
            keys or [name.replace("_", "-")],
            kind,
            None if is_required else parameter.default,
            is_required,
            is_table=isinstance(option, ArgumentInfo) or option.metavar in ("FILE", "TABLE"),
            is_hidden=option.hidden,
        )
    return flags


def read(file: Path, command: str) -> dict[str, Any]:
    """Return what a file says to a command, by the names of its arguments."""
    shared, flags = _document(file), flags_of(command)
    tables = shared.pop("command")
    if command not in tables and not shared:
        raise ProdmaintError(
            f"{file}: it has no [command.{command}], and no flag for all commands."
        )
    for key in list(shared):
        name = key.replace("-", "_")
        if name not in _SHARED:
            raise ProdmaintError(
                f"{file}: {key} is no flag of the calendar or the reader{_hint(key, _SHARED)} "
                f"Any other goes under [command.{command}]."
            )
        if name not in flags or flags[name].is_hidden:
            del shared[key]
    try:
        values = merged(arguments(shared, command), arguments(tables.get(command, {}), command))
    except ProdmaintError as error:
        raise ProdmaintError(f"{file}: {error}") from None
    for name, value in values.items():
        if flags[name].is_table or flags[name].kind is Path:
            if re.search(r"[\x00-\x1f]", str(value)):
                raise ProdmaintError(f"{file}: {name} is {str(value)!r}. {_BACKSLASH}")
            values[name] = flags[name].kind(file.parent / value)
    return values


def _document(file: Path) -> dict[str, Any]:
    """Return a file's keys but for its format, having checked that and the commands' names."""
    from prodmaint._reader.delimited import decode

    try:
        text = decode(file.read_bytes(), str(file), None)
    except OSError as error:
        raise ProdmaintError(f"{file}: {error.strerror}.") from None
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = _BACKSLASH if "\\" in text else 'A line is like: time-unit = "hours"'
        raise ProdmaintError(f"{file}: not TOML. {error}. {hint}") from None
    if (found := document.pop("format", FORMAT)) != FORMAT:
        raise ProdmaintError(f"{file}: its format is {found!r}; this version reads {FORMAT}.")
    tables = document.setdefault("command", {})
    if not isinstance(tables, dict) or not all(isinstance(keys, dict) for keys in tables.values()):
        raise ProdmaintError(f"{file}: command must head tables, such as [command.fit].")
    for name in tables:
        if name not in COMMANDS:
            raise ProdmaintError(f"{file}: [command.{name}] is not one of {', '.join(COMMANDS)}.")
    return document


def arguments(keys: Mapping[str, Any], command: str) -> dict[str, Any]:
    """Check keys and their values, and return them as the command line would have given them."""
    flags, values = flags_of(command), {}
    names = {key: name for name, flag in flags.items() for key in flag.keys}
    for key, value in keys.items():
        if (name := names.get(key.replace("_", "-"))) is None:
            raise ProdmaintError(f"{key} is no flag or table of {command}{_hint(key, names)}")
        if name in values:
            raise ProdmaintError(f"{key} is set twice, under two names.")
        values[name] = _converted(key, value, flags[name].kind)
    return values


def _converted(key: str, value: Any, kind: Any) -> Any:
    if get_origin(kind) is list:
        several = value if isinstance(value, list | tuple) else [value]
        return [_converted(key, one, str) for one in several]
    if get_origin(kind) is Literal:
        return checks.one_of(key, value, get_args(kind))
    if isinstance(value, bool):
        if kind is bool:
            return value
    elif kind is not bool:
        allowed = {int: Integral, float: Real}.get(kind, str | Real | date | PathLike)
        if isinstance(value, allowed):
            return kind(str(value))
    raise InvalidInputError(key, value, f"be {_KINDS.get(kind, 'text in quotes')}")


def merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Lay flags over each other. Those of a later layer win, over their rivals too."""
    values: dict[str, Any] = {}
    for layer in layers:
        for first, second in _RIVALS:
            for chosen, beaten in (first, second), (second, first):
                if any(layer.get(name) for name in chosen):
                    values = {name: value for name, value in values.items() if name not in beaten}
        values.update(layer)
    return values


def _hint(key: str, known: Collection[str]) -> str:
    """End a sentence on a key that is not known."""
    from prodmaint._reader.header import nearest

    close = nearest(key, known)
    return f". Did you mean {close.replace('_', '-')}?" if close else "."
