"""What ``advance`` carries forward is what the plan's own evaluator has at that moment."""

from dataclasses import replace

import numpy as np
import pytest

from prodmaint import flowshop, io, lotsizing, opportunistic, plots, singlemachine, timewindow
from prodmaint.lifetimes import Gamma, Lognormal, Weibull
from tests.properties.drawing import NO_WARNINGS

pytestmark = [NO_WARNINGS, pytest.mark.filterwarnings("ignore:.*by period is used for every item")]


@pytest.fixture(params=range(8))
def random(request):
    return np.random.default_rng(request.param)


@pytest.fixture
def advanced(tmp_path):
    """Return the problem that is left at a time, with these rows of the work list skipped."""

    def advance(problem, result, to, work=None, skipped=()):
        front = io.front_named(result.model)
        (tmp_path / "result.json").write_text(io.result_json(result))
        if work is not None:
            marked = work.assign(done=np.where(work.index.isin(skipped), "no", ""))
            marked.to_csv(tmp_path / "worklist.csv", index=False)
        arguments, _ = io.advance(tmp_path, problem, front.settings(problem), str(to))
        return front.read(**{name: each for name, each in arguments.items() if each is not None})

    return advance


def work_list(problem, result):
    return getattr(io, result.model).answer(problem, result, result, allowance=result).work_list()


def some(random, pms):
    """Draw the rows of the PMs to skip."""
    return pms[random.random(len(pms)) < 0.4]


def lifetime(random, scale):
    kind = [Weibull, Weibull, Gamma, Lognormal][random.integers(4)]
    shape = 0.4 if kind is Lognormal else random.uniform(2, 4)
    return kind(shape, scale * random.uniform(0.5, 1.5) / (shape if kind is Gamma else 1))


def line(random):
    parts = [
        opportunistic.Component(
            f"C{n}",
            lifetime(random, 90),
            pm_cost_rate=random.uniform(5, 40),
            repair_cost=random.uniform(200, 900),
            age=random.choice([0, random.uniform(0, 120)]),
        )
        for n in range(3)
    ]
    plant = opportunistic.Plant(parts, downtime_cost=50, pm_duration=random.uniform(0.5, 3))
    jobs = [opportunistic.Job(f"J{n}", random.uniform(5, 50)) for n in range(8)]
    horizon = sum(job.duration for job in jobs[:7]) + 1 if random.random() < 0.5 else None
    return opportunistic.Problem(plant, jobs, horizon=horizon, tail="guarded")


def store(random):
    items = [
        lotsizing.Item(
            f"I{n}",
            random.integers(0, 30, 5).tolist(),
            setup_cost=[*[random.uniform(20, 90)] * 4, 50],
            holding_cost=[1, 1, 2, 0.5, 1],
            stock=random.choice([0, 40]),
        )
        for n in range(2)
    ]
    care = lotsizing.Maintenance(
        lifetime(random, 3), pm_cost=30, repair_cost=90, pm_capacity=5, age=random.uniform(0, 3)
    )
    return lotsizing.Problem(items, random.uniform(65, 90, 5).tolist(), care, tail="guarded")


def rest_of_the_lots(problem, plan, passed):
    calendar = [t - passed for t in plan.calendar if t > passed]
    lots = {each.item: each.production[passed:] for each in plan.lots}
    return lotsizing.evaluate(problem, calendar, lots)


def test_opportunistic_ages(random, advanced):
    result = opportunistic.solve(problem := line(random))
    work, done = work_list(problem, result), int(random.integers(1, 7))
    running = work[work["what"] == f"J{done - 1}"].iloc[0]
    pms = work[(work["what"] == "PM") & (work["start"] < running["end"])]
    skipped = some(random, pms)
    to = random.uniform(running["start"], running["end"])
    left = advanced(problem, result, to, work, skipped.index)

    past = [(stop.number, part) for stop in result.plan.stops for part in stop.components]
    schedule = {part.name: [] for part in problem.plant.components}
    for (number, part), row in zip(past, pms.index, strict=False):
        if row not in skipped.index:
            schedule[part].append(number)
    so_far = replace(problem, jobs=problem.jobs[:done], horizon=None)
    ages = opportunistic.evaluate(so_far, schedule).plan.final_ages
    assert {part.name: part.age for part in left.plant.components} == pytest.approx(ages)
    assert left.jobs == problem.jobs[done:]


def test_lot_sizing_stocks_and_age(random, advanced):
    result = lotsizing.solve(problem := store(random))
    work, passed = work_list(problem, result), int(random.integers(1, 5))
    skipped = some(random, work[(work["what"] == "PM") & (work["start"] <= passed)])
    left = advanced(problem, result, passed + 1, work, skipped.index)

    calendar = [t for t in result.plan.calendar if t not in skipped["start"].tolist()]
    lots = {each.item: each.production for each in result.plan.lots}
    whole = lotsizing.evaluate(problem, calendar, lots).plan
    rest = rest_of_the_lots(left, whole, passed).plan
    assert rest.failures == pytest.approx(whole.failures[passed:])
    assert rest.capacity == pytest.approx(whole.capacity[passed:])
    for item, ours, theirs in zip(left.items, rest.lots, whole.lots, strict=True):
        assert (item.stock, *ours.inventory) == pytest.approx(theirs.inventory[passed - 1 :])


def test_single_machine_age(random, advanced):
    problem = singlemachine.Problem(
        jobs=[singlemachine.Job(f"J{n}", random.uniform(5, 40)) for n in range(7)],
        lifetime=lifetime(random, 90),
        **{"pm_duration": 2, "pm_cost": 10, "repair_duration": 9, "repair_cost": 90},
        lateness_cost=2,
        age=random.uniform(0, 60),
    )
    order = [f"J{n}" for n in random.permutation(7)]
    pms, first = [job for job in order[:-1] if random.random() < 0.5], bool(random.integers(2))
    result = singlemachine.evaluate_sequence(problem, order, pms, pm_first=first)
    work, done = work_list(problem, result), int(random.integers(1, 7))
    running = work[work["what"] == order[done - 1]].iloc[0]
    skipped = some(random, work[(work["what"] == "PM") & (work["start"] < running["end"])])
    to = random.uniform(running["start"], running["end"])
    left = advanced(problem, result, to, work, skipped.index)

    pms = [job for job in pms if job not in work["what"].shift()[skipped.index].tolist()]
    first = first and 0 not in skipped.index
    real = singlemachine.evaluate_sequence(problem, order, pms, pm_first=first).plan
    by_age = plots.singlemachine.chart(real).marks.set_index("name")
    assert left.age == pytest.approx(by_age["end"][done - 1])
    assert [job.name for job in left.jobs] == order[done:]


def test_window_ages(random, advanced):
    parts = [
        timewindow.Component(
            f"C{n}", lifetime(random, 100), 90, 5, 9, random.uniform(1, 9), 1, age=30.0 * n
        )
        for n in range(3)
    ]
    problem = timewindow.Problem(tuple(parts), 400, 5, 5)
    result = timewindow.evaluate(problem, random.uniform(0, 30), runs=20)
    stops = timewindow.planned_stops(problem, policy := result.plan.policy)
    made = int(random.integers(1, len(stops)))
    worked = random.uniform(stops[made - 1].time, stops[made].time)
    to = worked + sum(stop.duration for stop in stops[:made])
    left = advanced(problem, result, to, work_list(problem, result))

    rest = timewindow.planned_stops(left, policy)[: len(stops) - made]
    assert [stop.maintained for stop in rest] == [stop.maintained for stop in stops[made:]]
    assert [worked + stop.time for stop in rest] == pytest.approx([s.time for s in stops[made:]])
    assert left.horizon == problem.horizon


def test_flow_shop_state(random, advanced):
    upkeep = {"pm_duration": 3, "replacement_duration": 7, "cycles_per_life": 3, "threshold": 0.7}
    problem = flowshop.Problem(
        [
            flowshop.Job(f"J{n}", random.uniform(5, 40, 3), due=30.0 * n, tardiness_cost=1)
            for n in range(8)
        ],
        [flowshop.Machine(f"M{n}", lifetime(random, 60), age=5.0 * n, **upkeep) for n in range(3)],
        objective="tardiness",
        accumulate=bool(random.integers(2)),
    )
    plan = (result := flowshop.evaluate(problem, [f"J{n}" for n in random.permutation(8)])).plan
    to = random.uniform(0.1, 0.7) * plan.makespan
    left = advanced(problem, result, to, work_list(problem, result))

    rest = flowshop.simple_policy(left).plan
    passed = plan.makespan - rest.makespan
    assert passed >= to * (1 - 1e-5)
    undelivered = [each for each in plan.deliveries if each.end > passed * (1 + 1e-9)]
    assert [(each.job, each.end + passed, each.tardiness) for each in rest.deliveries] == [
        (each.job, pytest.approx(each.end), pytest.approx(each.tardiness)) for each in undelivered
    ]
    for ours, theirs in zip(rest.timetables, plan.timetables, strict=True):
        to_come = sum(stop.end > passed * (1 + 1e-9) for stop in theirs.stops)
        cycles = theirs.cycles[len(theirs.stops) - to_come :][1:]
        assert [(c.age, c.factor) for c in ours.cycles[1:]] == [
            pytest.approx((c.age, c.factor)) for c in cycles
        ]


def test_the_rest_of_a_proved_schedule_is_as_cheap_as_a_new_solve(random, advanced):
    result = opportunistic.solve(problem := line(random))
    work, done = work_list(problem, result), int(random.integers(1, 7))
    left = advanced(problem, result, work["end"][work["what"] == f"J{done - 1}"].iloc[0])
    schedule = {
        part: [number - done for number in numbers if number >= done]
        for part, numbers in result.plan.schedule.items()
    }
    again = opportunistic.solve(left)
    assert result.status == again.status == "optimal"
    assert opportunistic.evaluate(left, schedule).objective == pytest.approx(again.objective)


def test_the_rest_of_proved_lots_is_as_cheap_as_a_new_solve(random, advanced):
    result = lotsizing.solve(problem := store(random))
    passed = int(random.integers(1, 5))
    again = lotsizing.solve(left := advanced(problem, result, passed + 1))
    assert result.status == again.status == "optimal"
    assert rest_of_the_lots(left, result.plan, passed).objective == pytest.approx(again.objective)
    for item, old in zip(left.items, problem.items, strict=True):
        assert np.allclose(item.setup_cost, old.setup_cost[passed:])
