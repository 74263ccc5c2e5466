"""Each component's schedules as paths through the stops.

Node 0 is a component's last PM before the first job, node k + 1 is a PM at stop k, and the last
node is the horizon. An arc is one cycle. Only the stops' costs tie the components together.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from prodmaint.opportunistic._component import cycle_cost, tail_cost
from prodmaint.opportunistic._problem import Component, Floats, Plant, Tail

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


@dataclass(frozen=True)
class Network:
    """The arcs of all components, in the order of their end nodes."""

    components: int
    nodes: int
    stop_cost: float
    component: Ints
    start: Ints
    end: Ints
    cost: Floats

    def ending_at(self) -> list[slice]:
        """Return, for each node, where its incoming arcs are."""
        edges = np.searchsorted(self.end, np.arange(self.nodes + 1)).tolist()
        return list(map(slice, edges, edges[1:]))

    def paths(self, open_stops: Bools) -> tuple[list[list[int]], float]:
        """Return each component's cheapest stops among the open ones, and all paths' cost."""
        reach = np.full((self.nodes, self.components), np.inf)
        reach[0] = 0
        previous = np.zeros((self.nodes, self.components), dtype=np.int64)
        for node, arcs in enumerate(self.ending_at()):
            if node == self.nodes - 1 or (node > 0 and open_stops[node - 1]):
                component, start = self.component[arcs], self.start[arcs]
                costs = reach[start, component] + self.cost[arcs]
                np.minimum.at(reach[node], component, costs)
                best = costs == reach[node, component]
                np.maximum.at(previous[node], component[best], start[best])
        paths = []
        for links in previous.T.tolist():
            path, node = [], links[-1]
            while node:
                path.append(node - 1)
                node = links[node]
            paths.append(path[::-1])
        return paths, float(reach[-1].sum())


def network(plant: Plant, ages: Floats, times: Floats, horizon: float, tail: Tail) -> Network:
    """Return the arcs that an optimum may need, given the ages now and the stops' hours."""
    nodes = len(times) + 2
    blocks = []
    for j, component in enumerate(plant.components):
        pm_times = np.append(-ages[j], times)
        if plant.intervals[component.name].pays:
            blocks += [(j, *block) for block in _cycles(plant, component, pm_times)]
        else:
            pm_times = pm_times[:1]
        costs = tail_cost(plant, component, horizon - pm_times, tail)
        blocks.append((j, np.arange(len(costs)), np.full(len(costs), nodes - 1), costs))
    owner = np.repeat([block[0] for block in blocks], [len(block[1]) for block in blocks])
    start, end, cost = (np.concatenate([block[i] for block in blocks]) for i in (1, 2, 3))
    order = np.argsort(end, kind="stable")
    arcs = (owner[order], start[order], end[order], cost[order])
    return Network(len(plant.components), nodes, plant.stop_cost, *arcs)


def _cycles(plant: Plant, component: Component, times: Floats) -> list[tuple[Ints, Ints, Floats]]:
    """Return the start nodes, end nodes and costs of a component's cycles, by number of jobs.

    A cycle is of no use if a PM in its middle would pay even for a stop of its own. Under a rising
    hazard, every longer cycle from the same start is then of no use either.
    """
    blocks = []
    costs = [np.empty(0)]
    useful = np.ones(len(times), dtype=bool)
    for span in range(1, len(times)):
        ages = times[span:] - times[:-span]
        costs.append(cycle_cost(plant, component, ages))
        useful = useful[:-1]
        if half := span // 2:
            halves = costs[half][: len(ages)] + costs[span - half][half:] + plant.stop_cost
            useful = useful & (costs[span] <= halves)
        if not useful.any():
            break
        start = np.flatnonzero(useful & (ages > 0))
        blocks.append((start, start + span, costs[span][start]))
    return blocks
