from dataclasses import replace

import numpy as np
import pytest

from benchmarks import opportunistic_plain as plain
from benchmarks import public, replacement_plain
from prodmaint.opportunistic import Job, _exact, _labels, _solve, solve
from prodmaint.opportunistic._labels import Labelling
from prodmaint.opportunistic._paths import paths, sweep
from prodmaint.papers import zhou2012 as paper
from tests.opportunistic.test_exact import brute_force, random_problem
from tests.opportunistic.test_scale import Countdown, network_of


def labelling_of(problem, ceiling, seed=0, work=np.inf):
    """Random tolls leave a wide gap, so that the labels have to do everything."""
    network = network_of(problem)
    shares = np.random.default_rng(seed).uniform(0.3, 1, network.last.shape)
    tolls = network.stop_cost * shares / shares.sum(axis=1, keepdims=True)
    network.allow(tolls.max(axis=0))
    bound = sweep(network, tolls).totals.sum()
    return Labelling(network, tolls, bound, ceiling - network.constant, work)


def short_jobs(seed, components=6, jobs=30):
    problem = paper.random_example(seed, components, jobs, downtime_cost=10)
    work = [Job(job.name, job.duration / 4) for job in problem.jobs]
    return replace(problem, jobs=work, horizon=None, tail="guarded")


@pytest.fixture(scope="module")
def hard():
    problem = short_jobs(3)
    return problem, plain.solve(problem).bound


@pytest.mark.slow
@pytest.mark.parametrize("endings", [False, True])
@pytest.mark.parametrize("margin", [1e-7, 0.3])
@pytest.mark.parametrize("seed", range(20))
def test_a_wide_pass_finds_what_brute_force_does(seed, margin, endings):
    problem = random_problem(seed, components=3 + seed % 3, jobs=6)
    least = brute_force(problem)
    labelling = labelling_of(problem, least * (1 + margin), seed)
    network = labelling.network
    if endings:
        labelling.bound_endings(least * (1 + margin) - network.constant, 1000)
    stops, bound, too_narrow = labelling.run(least * (1 + margin) - network.constant, 1000)
    assert not too_narrow
    assert network.constant + bound == pytest.approx(least, rel=1e-11)
    assert network.constant + paths(network, stops)[1] == pytest.approx(least, rel=1e-11)


@pytest.mark.parametrize("seed", range(4))
def test_bounded_endings_keep_an_optimum_that_is_barely_under_the_ceiling(monkeypatch, seed):
    monkeypatch.setattr(_labels, "_FIRST_WIDTH_OF_AN_ENDING", 1)
    given = replacement_plain.drawn(seed, steps=45, longest=20)
    least = replacement_plain.solve(given)[0]
    ceiling = least + 0.5
    labelling = labelling_of(given.problem(), ceiling, seed)
    for most_width in 1, 16, 10_000:
        labelling.bound_endings(ceiling, most_width)
        stops, bound, _ = labelling.run(ceiling, 10_000)
        assert paths(labelling.network, stops)[1] == pytest.approx(bound, rel=1e-11)
        assert least <= bound < ceiling
        assert labelling.run(ceiling, 2).bound <= bound


def test_bounded_endings_raise_the_bound_of_a_narrow_pass():
    problem = replacement_plain.drawn(0, steps=80, longest=20).problem()
    ceiling = solve(problem).objective + 0.5
    labelling = labelling_of(problem, ceiling)
    before = labelling.run(ceiling, 2).bound
    labelling.bound_endings(ceiling, 512)
    assert before + 1 < labelling.run(ceiling, 2).bound < ceiling - 0.5


def test_a_narrow_pass_has_a_true_bound_and_asks_for_more_room(hard):
    problem, least = hard
    labelling = labelling_of(problem, 1.02 * least)
    passes = [labelling.run(1.02 * least, width) for width in (1, 4, 10_000)]
    assert [each.too_narrow for each in passes] == [True, True, False]
    assert passes[0].bound < passes[1].bound < passes[2].bound == pytest.approx(least, rel=1e-9)


def test_no_plan_under_the_ceiling_makes_the_ceiling_the_bound(hard):
    problem, least = hard
    assert labelling_of(problem, least).run(least - 0.01, 10_000) == (None, least - 0.01, False)


@pytest.mark.parametrize("lack", ["work", "time", "memory"])
def test_a_pass_that_runs_short_has_a_true_bound_and_is_the_last(hard, monkeypatch, lack):
    problem, least = hard
    labelling = labelling_of(problem, 1.02 * least, work=150_000 if lack == "work" else np.inf)
    if lack == "time":
        labelling.network.deadline = Countdown(15)
    if lack == "memory":
        monkeypatch.setattr(_labels, "MOST_VALUES", 200)
    done = labelling.run(1.02 * least, 10_000)
    assert done.bound < least - 0.01 and not done.too_narrow


def test_only_a_search_without_a_time_limit_gives_up_its_proof(hard, monkeypatch):
    problem, least = hard
    monkeypatch.setattr(_exact, "_MOST_ROUNDS", 0)
    monkeypatch.setattr(_exact, "_FIRST_WIDTH", 1)
    monkeypatch.setattr(_solve, "MOST_WORK", 1)
    assert solve(problem).status == "feasible"
    best = solve(problem, time_limit=1e6)
    assert (best.status, best.objective) == ("optimal", pytest.approx(least, rel=1e-9))


@pytest.mark.parametrize("seed", range(4))
def test_the_labels_alone_agree_with_the_ascent_on_an_ongoing_tail(monkeypatch, seed):
    problem = replace(short_jobs(seed, jobs=10), tail="ongoing")
    best = solve(problem)
    monkeypatch.setattr(_exact._Search, "ascend", lambda *_: None)
    alone = solve(problem)
    assert (best.status, alone.status) == ("optimal", "optimal")
    assert alone.objective == pytest.approx(best.objective, rel=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_fixed_lives_get_the_optimum_of_the_textbook_program(seed):
    given = replacement_plain.drawn(seed, steps=45, longest=35)
    best = solve(given.problem())
    assert best.status == "optimal"
    assert replacement_plain.solve(given) == (pytest.approx(given.cost_of(best.plan)), True)


@pytest.mark.slow
def test_the_public_replacement_problem_gets_its_known_optimum():
    parts = public.table("opportunistic/replacement")
    given = replacement_plain.Replacement(list(parts["replacement_cost"]), list(parts["life"]), 125)
    best = solve(given.problem())
    assert (best.status, given.cost_of(best.plan)) == ("optimal", 762)
