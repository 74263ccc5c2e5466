"""The cheapest paths of all through a network, with each stop paid for once."""

from typing import NamedTuple

import numpy as np

from prodmaint._deadline import Deadline
from prodmaint._milp import Indices, Program
from prodmaint.opportunistic._network import Network


class Found(NamedTuple):
    paths: list[list[int]]
    bound: float
    proved: bool


def optimum(arcs: Network, deadline: Deadline) -> Found:
    """Choose the stops with HiGHS; each component then takes its cheapest path through them."""
    program, stops = arc_program(arcs)
    solution = program.solve(deadline)
    # With every stop open and none paid for, the paths give both a plan and a bound.
    paths, bound = arcs.paths(np.ones(len(stops), dtype=bool))
    if solution.values is not None:
        paths, _ = arcs.paths(solution.values[stops] > 0.5)
    return Found(paths, max(bound, solution.bound), solution.finished)


def arc_program(arcs: Network) -> tuple[Program, Indices]:
    """Return a program with a unit flow for each component, and its binary for each stop."""
    program = Program()
    flow = program.variables(arcs.cost)
    stops = program.variables(np.full(arcs.nodes - 2, arcs.stop_cost), upper=1, integer=True)
    supply = np.zeros((arcs.components, arcs.nodes - 1))
    supply[:, 0] = 1
    balance = program.rows(supply, supply)
    program.add(balance[arcs.component, arcs.start], flow)
    to_pm = arcs.end < arcs.nodes - 1
    component, end = arcs.component[to_pm], arcs.end[to_pm]
    program.add(balance[component, end], flow[to_pm], -1)
    needs_stop = program.rows(upper=np.zeros((arcs.components, arcs.nodes - 2)))
    program.add(needs_stop[component, end - 1], flow[to_pm])
    program.add(needs_stop, stops, -1)
    return program, stops
