"""How each model's instances are drawn: ``RECIPE`` in the file of its name, if it has any."""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple


class Recipe(NamedTuple):
    draw: Callable[..., Any]
    """Takes NumPy's generator, the counts of a size and a level of each factor."""
    size: str
    """A size in words, with {} for each count."""
    sizes: list[tuple[int, ...]]
    factors: tuple[dict[str, Any], dict[str, Any]]
    """The two that decide the results in our maps. Their levels are crossed, as variants a to d."""
    more: tuple[tuple[tuple[str, Any], ...], ...] = ()
    """Variant e, as the words and the level of each factor."""


def of(model: str) -> Recipe | None:
    name = f"{__name__}.{model}"
    return import_module(name).RECIPE if find_spec(name) else None
