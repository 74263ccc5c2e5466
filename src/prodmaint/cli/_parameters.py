"""Run a model's command on a notebook's parameters."""

import math
from collections.abc import Mapping
from datetime import date
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import Any

from prodmaint.cli import _invoke, _settings
from prodmaint.cli._call import Call

# What a flag can hold. A variable of another type, such as the module json, only shares its name.
_PLAIN = (str, Real, list, tuple, date, PathLike)


def answer_to(
    command: str,
    variables: Mapping[str, Any],
    usual: Mapping[str, Any],
    example: Mapping[str, Any],
) -> tuple[Any, ...]:
    """Return the problem, the result, the answer, and the folder for that or None.

    Args:
        command: Such as ``lot-sizing``.
        variables: The notebook's. Each that is named as a flag counts, be it a parameter or not.
        usual: The parameters' values in the book. These give way to the file ``settings``.
        example: The tables for a run that names none.
    """
    from prodmaint._reader import faults

    flags, file = _settings.flags_of(command), variables.get("settings")
    in_file = _settings.read(Path(file), command) if file else {}
    from_book = {name: value for name, value in usual.items() if value is not None}
    if any(flags[name].is_table and flags[name].is_required for name in in_file):
        # Such a file describes a plant of its own, which the example's numbers must not enter.
        from_book = {name: value for name, value in from_book.items() if flags[name].is_required}
    elif "shape" in in_file:
        from_book.pop("lifetime", None)

    changes = _changes(command, variables, usual)
    given = _settings.merged(_settings.arguments(from_book, command), in_file, *changes)
    if "time_limit" in given and given["time_limit"] is None:
        given["time_limit"] = math.inf
    given = {name: value for name, value in given.items() if value is not None}
    for name in "as_json", "force":
        if given.pop(name, False):
            faults.warn(f"{flags[name].keys[0]} has no effect in a notebook.")
    folder = given.pop("out", None)
    if not example.keys() & given.keys():
        given |= example
    call = Call(command, given, Path(file) if file else None, stop_at="answer")
    return *_invoke.reached(call), folder


def _changes(
    command: str, variables: Mapping[str, Any], usual: Mapping[str, Any]
) -> list[dict[str, Any]]:
    """Return each flag that the reader has set, in an order in which ``fit`` beats ``shape``."""
    changes = []
    for name, flag in _settings.flags_of(command).items():
        for key in (key.replace("-", "_") for key in flag.keys):
            value = variables.get(key)
            if value is None and usual.get(key) is not None:
                changes.append({name: None})
            elif isinstance(value, _PLAIN) and value != usual.get(key):
                changes.append(_settings.arguments({key: value}, command))
    return changes
