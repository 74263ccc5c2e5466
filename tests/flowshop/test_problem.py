import re

import pytest

from prodmaint import InvalidInputError
from prodmaint.flowshop import GA, ICSA, Job, Machine, Problem, cycle_lengths, solve
from prodmaint.lifetimes import Weibull

JOB, MACHINE, WEAR = Job("J1", [1], due=2), Machine("M1"), Weibull(2, 9)
SHOP = Problem([JOB], [MACHINE])
LARGE = Problem([Job(f"J{j}", [1], due=2) for j in range(31)], [MACHINE])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Job("J1", [1, -2]), "job 'J1': times[1] is -2"),
        (lambda: Job("J1", [1], due=float("nan")), "job 'J1': due is nan"),
        (lambda: Job("J1", [1], tardiness_cost=-1), "tardiness_cost is -1"),
        (lambda: Job(" ", [1]), "name is ' '"),
        (lambda: Machine("M1", WEAR, threshold=70), "threshold is 70, but must lie between 0"),
        (lambda: Machine("M1", WEAR), "machine 'M1': threshold is None"),
        (lambda: Machine("M1", threshold=0.7), "machine 'M1': lifetime is None"),
        (lambda: Machine("M1", cycles_per_life=2.5), "cycles_per_life is 2.5"),
        (lambda: Problem([], [MACHINE]), "jobs is []"),
        (lambda: Problem([JOB, JOB], [MACHINE]), "name is 'J1', but must be unique"),
        (lambda: Problem([JOB], [MACHINE, Machine("M2")]), "each of the 2 machines"),
        (lambda: Problem([Job("J1", [1])], [MACHINE]), "job 'J1': due is None"),
        (lambda: Problem([JOB], [MACHINE], policy="weekly"), "policy is 'weekly'"),
        (lambda: Problem([JOB], [MACHINE], age_reduction=2), "age_reduction is 2"),
        (lambda: Problem([JOB], [MACHINE], floor_cycles="no"), "floor_cycles is 'no'"),
        (lambda: ICSA(newcomers=50), "newcomers is 50"),
        (lambda: ICSA(radius=0), "radius is 0"),
        (lambda: GA(mutation=5), "mutation is 5"),
        (lambda: solve(SHOP, method="tabu"), "method is 'tabu'"),
        (lambda: solve(SHOP, time_limit=-1), "time_limit is -1"),
        (lambda: solve(SHOP, seed=-1), "seed is -1"),
        (lambda: solve(SHOP, iterations=1.5), "iterations is 1.5"),
        (lambda: solve(LARGE, method="exact"), "the number of jobs is 31"),
        (lambda: cycle_lengths(SHOP, "M2", 3), "machine is 'M2'"),
    ],
)
def test_bad_input_is_named_with_its_value(make, message):
    with pytest.raises(InvalidInputError, match=re.escape(message)):
        make()


def test_a_problem_keeps_no_link_to_the_lists_it_was_made_from():
    times, machines = [1], [MACHINE]
    problem = Problem([Job("J1", times, due=2)], machines)
    times[0] = machines[0] = None
    assert {problem} == {SHOP}
