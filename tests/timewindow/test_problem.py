import math
from dataclasses import replace

import pytest

from prodmaint import InvalidInputError, timewindow
from prodmaint.lifetimes import Weibull
from prodmaint.timewindow import Policy
from tests.timewindow.plain import BELT, SMALL, needed, random_machine


def machine(**after):
    parts = [replace(BELT, name=name, after=list(earlier)) for name, earlier in after.items()]
    return replace(SMALL, components=parts)


def test_a_component_in_the_way_along_two_paths_comes_off_once():
    diamond = machine(d="bc", b="a", c="a", a="")
    assert diamond.disassembly_time("d") == 4
    assert diamond.disassembly_time("b", "c") == 3
    assert replace(diamond, shared_disassembly=False).disassembly_time("b", "c") == 4


@pytest.mark.parametrize("seed", range(10))
def test_components_come_off_after_their_predecessors(seed):
    problem = random_machine(seed)
    for part in problem.components:
        order = problem.removed(part.name)
        assert set(order) == needed(problem, part.name)
        assert all(needed(problem, name) <= set(order[: i + 1]) for i, name in enumerate(order))


def test_a_chain_may_be_deeper_than_the_recursion_limit():
    chain = machine(**{f"c{j}": [f"c{j + 1}"] for j in range(1500)}, c1500=[])
    assert chain.disassembly_time("c0") == 1501


@pytest.mark.parametrize(
    ("after", "message"),
    [
        ({"a": "a"}, "component 'a': after is 'a', but must not close a cycle: 'a' after 'a'."),
        ({"a": "b", "b": "c", "c": "a", "d": "a"}, "cycle: 'a' after 'b' after 'c' after 'a'."),
        (
            {"belt": [], "seal": ["Belt"]},
            "component 'seal': after is 'Belt', but must name a component (perhaps 'belt').",
        ),
    ],
)
def test_a_cycle_or_an_unknown_predecessor_is_named(after, message):
    with pytest.raises(InvalidInputError) as error:
        machine(**after)
    assert str(error.value).endswith(message)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: replace(BELT, pm_duration=-1), "component 'belt': pm_duration is -1"),
        (lambda: replace(BELT, repair_cost_rate=math.nan), "repair_cost_rate is nan"),
        (lambda: replace(BELT, lifetime=900), "lifetime is 900"),
        (lambda: replace(BELT, name=" "), "name is ' '"),
        (lambda: replace(BELT, after="pump"), "after is 'pump', but must be a list"),
        (lambda: replace(BELT, after=[7]), "after is 7"),
        (lambda: replace(SMALL, components=[]), "at least one entry"),
        (lambda: replace(SMALL, components=[BELT, BELT]), "name is 'belt', but must be unique"),
        (lambda: replace(SMALL, horizon=0), "horizon is 0"),
        (lambda: replace(SMALL, downtime_cost=math.inf), "downtime_cost is inf"),
        (lambda: replace(SMALL, shared_disassembly="no"), "shared_disassembly is 'no'"),
        (lambda: SMALL.removed("fan"), "component is 'fan'"),
        (lambda: Policy(-1), "window is -1"),
        (lambda: Policy(1, math.nan), "failure_window is nan"),
        (lambda: Policy(1, intervals=[5, 0]), r"intervals\[1\] is 0"),
        (lambda: timewindow.evaluate(SMALL, Policy(1, intervals=[5])), "each of the 4 components"),
        (lambda: timewindow.evaluate(SMALL, 1, runs=1), "runs is 1"),
        (lambda: timewindow.evaluate(SMALL, 1, seed=-1), "seed is -1"),
        (lambda: timewindow.evaluate(SMALL, 1, threads=0), "threads is 0"),
        (lambda: timewindow.evaluate(None, 1), "problem is None"),
        (lambda: timewindow.event_log(SMALL, 1, run=-1), "run is -1"),
        (lambda: timewindow.solve(SMALL, method="best"), "method is 'best'"),
        (lambda: timewindow.solve(SMALL, time_limit=0), "time_limit is 0"),
        (lambda: timewindow.solve(replace(SMALL, horizon=1e12)), "most from component 'belt'"),
    ],
)
def test_bad_input_names_the_field_and_the_value(make, message):
    with pytest.raises(InvalidInputError, match=message):
        make()


def test_free_pm_is_refused_only_where_it_would_be_used():
    free = replace(BELT, pm_duration=0, disassembly_duration=0)
    with pytest.raises(InvalidInputError, match="component 'belt': pm_duration is 0"):
        replace(SMALL, components=[free])
    ageless = replace(SMALL, components=[replace(free, lifetime=Weibull(1, 900))])
    assert timewindow.evaluate(ageless, 0).objective == pytest.approx(10_000 / 900 * 140 * 3)
