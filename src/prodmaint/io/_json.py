"""A result as JSON, and back."""

import dataclasses
import importlib
import json
import math
import types
import typing
from collections.abc import Iterator, Mapping
from operator import attrgetter
from pathlib import Path
from typing import Any

import orjson

from prodmaint import ProdmaintError, Result
from prodmaint._base import stored
from prodmaint._base.models import MODELS
from prodmaint._reader import Notes, notes_of
from prodmaint._show.answer import extended, json_with
from prodmaint.simulation import Simulation

FORMAT = 1

_LONG = 200
_SCALARS = ("model", "method", "status", "objective", "bound", "std_error", "seed")
_KEYS = (*_SCALARS, "breakdown", "plan")


def result_json(result: Result[Any], simulation: Simulation | None = None) -> str:
    """Return a result as the JSON that ``--json`` prints, with any simulation's summary.

    One that was read from a file keeps the file's reading, warnings and simulation.
    """
    document = dumps({key: getattr(result, key) for key in _KEYS})
    document = json_with(document, notes_of(result), result)
    return document if simulation is None else json_with_simulation(document, simulation)


def json_with_simulation(document: str, simulation: Simulation) -> str:
    summary = {"runs": simulation.runs, "seed": simulation.seed, **_summary(simulation)}
    if simulation.certain:
        summary["uncertainty_share"] = simulation.uncertainty_share
        summary["certain"] = _summary(simulation.certain)
    return extended(document, {"simulation": summary})


def _summary(runs: Simulation) -> dict[str, Any]:
    harms = (name for name, values in runs.outcomes.items() if values.dtype == bool)
    return {
        "mean": runs.mean,
        "std_error": runs.std_error,
        **{f"p{n:02}": runs.quantile(n / 100) for n in (5, 50, 95)},
        "failures": float(runs.failures.mean()),
        **{f"{name}_chance": runs.chance(name) for name in harms},
    }


def dumps(fields: Mapping[str, Any]) -> str:
    return "".join([*_pieces({"format": FORMAT, **fields}), "\n"])


def read_result(path: str | Path) -> Result[Any]:
    """Read a result that was saved as JSON, with its plan in the model's own types."""
    document = stored.load(Path(path), "result", FORMAT)
    if document.get("model") not in list(MODELS):
        raise ProdmaintError(f"{path}: not the result of one of {', '.join(MODELS)}.")
    plan_type = importlib.import_module(f"prodmaint.{document['model']}").Plan
    try:
        fields = {key: document[key] for key in _KEYS}
        notes = Notes(list(document.get("reading", ())), list(document.get("warnings", ())))
        notes.kept = {key: document[key] for key in document.keys() & {"simulation"}}
        return notes.kept_for(Result(**fields | {"plan": _rebuild(plan_type, fields["plan"])}))
    except (KeyError, TypeError, AttributeError) as error:
        raise ProdmaintError(
            f"{path}: a part of the result is missing or wrong ({error})."
        ) from None


def _fields(value: Any) -> dict[str, Any]:
    """A field that is marked as sparse is left out while it has its default."""
    return {
        field.name: getattr(value, field.name)
        for field in dataclasses.fields(value)
        if not field.metadata.get("sparse") or getattr(value, field.name) != field.default
    }


_plain = json.JSONEncoder(allow_nan=False, default=_fields).encode


def _pieces(value: Any) -> Iterator[str]:
    """Yield a value's JSON. A plan may hold a million records, and those go column by column."""
    if dataclasses.is_dataclass(value):
        value = _fields(value)
    if type(value) is dict and value and all(type(key) is str for key in value):
        for n, (key, each) in enumerate(value.items()):
            yield f"{', ' if n else '{'}{_plain(key)}: "
            yield from _pieces(each)
        yield "}"
    elif not (type(value) is tuple and value and dataclasses.is_dataclass(value[0])):
        yield _plain(value)
    elif rows := len(value) >= _LONG and _rows(value):
        yield f"[{', '.join(rows)}]"
    else:
        for n, each in enumerate(value):
            yield ", " if n else "["
            yield from _pieces(each)
        yield "]"


def _rows(records: tuple[Any, ...]) -> list[str]:
    """Encode records of one kind, or none if they hold more than numbers and names."""
    fields, columns = dataclasses.fields(records[0]), []
    for field in fields:
        kinds = set(map(type, values := list(map(attrgetter(field.name), records))))
        if field.metadata.get("sparse") or not kinds <= {str, int, float, type(None)}:
            return []
        if kinds == {float} and math.isfinite(sum(values)):
            # orjson writes a float in a tenth of Python's time.
            columns.append(orjson.dumps(values).decode()[1:-1].split(","))
        else:  # No encoded value holds a line break, so one can part them.
            listed = json.dumps(values, allow_nan=False, separators=("\n", ""))
            columns.append(listed[1:-1].split("\n"))
    form = "{" + ", ".join(f'"{field.name}": %s' for field in fields) + "}"
    return list(map(form.__mod__, zip(*columns, strict=True)))


def _rebuild(kind: Any, value: Any) -> Any:
    """Turn JSON's lists and objects back into the tuples and dataclasses that a type names."""
    if not isinstance(value, list | dict):
        return value
    if typing.get_origin(kind) in (types.UnionType, typing.Union):
        kind = next(option for option in typing.get_args(kind) if option is not type(None))
    if isinstance(value, list):
        return tuple(_rebuild((*typing.get_args(kind), None)[0], entry) for entry in value)
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        hints = typing.get_type_hints(kind)
        return kind(**{key: _rebuild(hints[key], entry) for key, entry in value.items()})
    return value
