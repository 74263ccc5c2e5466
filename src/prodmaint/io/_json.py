"""A result as JSON, and back."""

import dataclasses
import types
import typing
from pathlib import Path
from typing import Any

from prodmaint import ProdmaintError, Result
from prodmaint._base import stored
from prodmaint._base.models import MODELS
from prodmaint._reader import Notes, notes_of
from prodmaint._show.document import FORMAT, Document, fields_of
from prodmaint.io._front import front_named
from prodmaint.simulation import Simulation

_SCALARS = ("model", "method", "status", "objective", "bound", "std_error", "seed")
_KEYS = (*_SCALARS, "breakdown", "plan")


def result_json(result: Result[Any], simulation: Simulation | None = None) -> str:
    """Return a result as the JSON that ``--json`` prints, with any simulation's summary.

    One that was read from a file keeps the file's reading, warnings and simulation.
    """
    return document_of(result, simulation)()


def document_of(result: Result[Any], simulation: Simulation | None = None) -> Document:
    fields = {key: getattr(result, key) for key in _KEYS} | fields_of(notes_of(result))
    if simulation is not None:
        fields["simulation"] = simulation_fields(simulation)
    return Document(fields)


def simulation_fields(simulation: Simulation) -> dict[str, Any]:
    summary = {"runs": simulation.runs, "seed": simulation.seed, **_summary(simulation)}
    if simulation.certain:
        summary["uncertainty_share"] = simulation.uncertainty_share
        summary["certain"] = _summary(simulation.certain)
    return summary


def _summary(runs: Simulation) -> dict[str, Any]:
    harms = (name for name, values in runs.outcomes.items() if values.dtype == bool)
    return {
        "mean": runs.mean,
        "std_error": runs.std_error,
        **{f"p{n:02}": runs.quantile(n / 100) for n in (5, 50, 95)},
        "failures": float(runs.failures.mean()),
        **{f"{name}_chance": runs.chance(name) for name in harms},
    }


def read_result(path: str | Path) -> Result[Any]:
    """Read a result that was saved as JSON, with its plan in the model's own types."""
    document = stored.load(Path(path), "result", FORMAT)
    if document.get("model") not in list(MODELS):
        raise ProdmaintError(f"{path}: not the result of one of {', '.join(MODELS)}.")
    plan_type = front_named(document["model"]).model.Plan
    try:
        fields = {key: document[key] for key in _KEYS}
        notes = Notes(list(document.get("reading", ())), list(document.get("warnings", ())))
        notes.kept = {key: document[key] for key in document.keys() & {"simulation"}}
        return notes.attached_to(Result(**fields | {"plan": _rebuild(plan_type, fields["plan"])}))
    except (KeyError, TypeError, AttributeError) as error:
        raise ProdmaintError(
            f"{path}: a part of the result is missing or wrong ({error})."
        ) from None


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
