"""The disassembly graph: which components must come off before which."""

import difflib
from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from prodmaint import InvalidInputError


class Graph:
    """A directed acyclic graph, made from each component's direct predecessors by name."""

    def __init__(self, after: Mapping[str, Sequence[str]]) -> None:
        _check_names(after)
        self.index = {name: position for position, name in enumerate(after)}
        self.order = _removal_order(after)
        self.positions = np.array([self.index[name] for name in self.order])
        """Of the components, in that order."""
        # needs[j, k] says that work on component j takes k off; j itself is among them.
        self.needs: NDArray[np.bool_] = np.eye(len(after), dtype=bool)
        for name in self.order:
            for earlier in after[name]:
                self.needs[self.index[name]] |= self.needs[self.index[earlier]]
        self.arcs = [(self.index[name], self.index[k]) for name in after for k in after[name]]
        """From each component to its direct predecessors."""

    def assemblies(self, counted: NDArray[np.bool_] | bool = True) -> list[NDArray[np.intp]]:
        """Return the positions of the components, in groups that share no removal.

        ``counted`` says of each component whether its removal joins those who need it.
        """
        count, labels = connected_components(self.needs & counted, directed=False)
        return [np.flatnonzero(labels == label) for label in range(count)]


def _check_names(after: Mapping[str, Sequence[str]]) -> None:
    for name, predecessors in after.items():
        for earlier in predecessors:
            if earlier not in after:
                nearest = difflib.get_close_matches(earlier, after.keys() - {name}, n=1)
                hint = f" (perhaps {nearest[0]!r})" if nearest else ""
                raise InvalidInputError(
                    "after", earlier, f"name a component{hint}", f"component {name!r}"
                )


def _removal_order(after: Mapping[str, Sequence[str]]) -> tuple[str, ...]:
    try:
        return tuple(TopologicalSorter(after).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        requirement = "not close a cycle: " + " after ".join(map(repr, cycle))
        raise InvalidInputError("after", cycle[1], requirement, f"component {cycle[0]!r}") from None
