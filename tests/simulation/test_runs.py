"""What holds for the simulation of every model."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from prodmaint import (
    InvalidInputError,
    lifetimes,
    lotsizing,
    opportunistic,
    singlemachine,
    timewindow,
)
from prodmaint._base.models import MODELS
from prodmaint.simulation import Block, Part, _runs, poisson_quantile
from tests.common import cases, package, planned
from tests.simulation.checks import FIT, assert_mean


def uncertainty_for(model, problem, uncertainty=FIT.uncertainty):
    """Give every lifetime of the problem this uncertainty."""
    if parts := cases(model).parts:
        return {part.name: uncertainty for part in parts(problem)}
    return uncertainty


@pytest.mark.parametrize("uncertain", [False, True])
@pytest.mark.parametrize("model", MODELS)
def test_a_run_depends_on_the_seed_alone(model, uncertain, monkeypatch):
    problem, result = planned(model)

    def objectives(**options):
        drawn = uncertainty_for(model, problem) if uncertain else None
        return package(model).simulate(problem, result, uncertainty=drawn, **options).objectives

    whole = objectives(runs=300, seed=5, threads=1)
    monkeypatch.setattr(_runs, "_BLOCK", 2**11)
    assert objectives(runs=200, seed=5, threads=3).tolist() == whole[:200].tolist()
    assert (objectives(runs=300, seed=6) != whole).any()


@pytest.mark.parametrize("model", MODELS)
def test_no_uncertainty_draws_the_fitted_lifetime(model):
    problem, result = planned(model)
    none = uncertainty_for(model, problem, lifetimes.Uncertainty(0, 0, 0, 10))
    runs = package(model).simulate(problem, result, runs=400, uncertainty=none)
    known = package(model).simulate(problem, result, runs=400)
    assert runs.certain.objectives.tolist() == known.objectives.tolist()
    assert runs.objectives == pytest.approx(known.objectives, rel=1e-6)
    assert known.uncertainty_share is None and runs.uncertainty_share < 1e-6


@pytest.mark.parametrize("model", MODELS)
def test_a_wild_uncertainty_still_ends_with_numbers(model):
    problem, result = planned(model)
    wild = uncertainty_for(model, problem, lifetimes.Uncertainty(3, 5, -0.9, 1))
    runs = package(model).simulate(problem, result, runs=10, uncertainty=wild)
    assert np.isfinite(runs.objectives).all() and runs.uncertainty_share > 0.5


@pytest.mark.parametrize("method", ["spt", "best"])
def test_a_machine_far_older_than_its_drawn_life_fails_at_once(method):
    jobs, life = [singlemachine.Job("A", 1)], lifetimes.Weibull(4, 10)
    problem = replace(planned("singlemachine")[0], jobs=jobs, lifetime=life, age=300, pm_cost=1e6)
    result, steep = singlemachine.solve(problem, method=method), lifetimes.Uncertainty(3, 0, 0, 99)
    runs = singlemachine.simulate(problem, result, runs=300, uncertainty=steep)
    drawn = Part(0, life, steep, 1).cumulative_hazard(_block(300), np.array([300.0]))[:, 0]
    assert (drawn > 1e299).any() and runs.failures[drawn > 1e4].min() >= 1


def _block(runs):
    return Block(np.random.SeedSequence(0).generate_state(1, np.uint64)[0], 0, runs)


@pytest.mark.parametrize("kind", [lifetimes.Weibull, lifetimes.Gamma, lifetimes.Lognormal])
def test_drawn_lifetimes_have_the_averaged_hazard_and_their_own_inverse(kind):
    life, block = (
        kind(0.4 if kind is lifetimes.Lognormal else 3, 40),
        Block(np.uint64(1), 0, 20_000),
    )
    part, ages = Part(0, life, FIT.uncertainty, 60), np.array([15.0, 40, 60])
    hazards = part.cumulative_hazard(block, ages)
    for own, mean in zip(
        hazards.T, FIT.uncertainty.average(life).cumulative_hazard(ages), strict=True
    ):
        assert_mean(own, mean)
    found = part.inverse(block).ages(np.arange(100)[:, None], hazards[:100])
    assert found == pytest.approx(np.tile(ages, (100, 1)), rel=2e-4)


def test_drawn_lifetimes_scatter_as_the_fits_of_fresh_records_do():
    random, truth = np.random.default_rng(0), lifetimes.Weibull(2.5, 100)
    fits = [lifetimes.fit(100 * random.weibull(2.5, 40)) for _ in range(200)]
    block, age = Block(np.uint64(2), 0, 400), np.array([50.0])
    ranks = [
        (
            Part(n, f.lifetime, f.uncertainty, 50).cumulative_hazard(block, age) < 0.5**truth.shape
        ).mean()
        for n, f in enumerate(fits)
    ]
    assert stats.kstest(ranks, "uniform").pvalue > 1e-3


@pytest.mark.slow
def test_uncertain_runs_have_the_exact_mean_under_the_averaged_hazard():
    def averaged(part):
        return replace(part, lifetime=FIT.uncertainty.average(part.lifetime))

    def objectives(model, problem, result):
        drawn = uncertainty_for(model, problem)
        return package(model).simulate(problem, result, uncertainty=drawn, runs=4000)

    problem, result = planned("lotsizing")
    mean = replace(problem, maintenance=averaged(problem.maintenance))
    expected = lotsizing.expected_failures(mean, result.plan.calendar).sum()
    assert_mean(objectives("lotsizing", problem, result).failures, expected)

    problem, result = planned("opportunistic")  # Its plan ends with every component new.
    plant = replace(problem.plant, components=list(map(averaged, problem.plant.components)))
    expected = opportunistic.evaluate(replace(problem, plant=plant), result.plan.schedule)
    assert_mean(objectives("opportunistic", problem, result).objectives, expected.objective)

    first, second, *_ = planned("timewindow")[0].components
    parts = (
        replace(first, age=900, after=()),
        replace(second, after=(), lifetime=lifetimes.Gamma(4, 900)),
    )
    problem = replace(planned("timewindow")[0], components=parts)
    result = timewindow.evaluate(problem, timewindow.Policy(500, 0))
    mean = replace(problem, components=list(map(averaged, parts)))
    expected = timewindow.evaluate(mean, result.plan.policy)
    assert_mean(objectives("timewindow", problem, result).objectives, expected.objective)


def test_the_poisson_quantile_is_scipys():
    random = np.random.default_rng(0)
    means = np.append(10 ** random.uniform(-6, 5.9, 20_000), [0, 30, 30.001])
    shares = random.random(len(means)) ** random.choice([1, 8, 1 / 8], len(means))
    assert poisson_quantile(shares, means).tolist() == stats.poisson.ppf(shares, means).tolist()
    assert poisson_quantile(0.95, np.array([1e12, np.inf])) == pytest.approx(
        [1e12 + 1644854, np.inf], abs=2
    )


def test_the_random_numbers_are_uniform_and_apart():
    block = Block(np.uint64(7), 0, 5000)
    numbers = np.hstack([block.uniforms(stream, [0, 1, 2]) for stream in range(3)])
    assert stats.kstest(numbers.ravel(), "uniform").pvalue > 1e-3
    beside = np.corrcoef(np.hstack([numbers[1:], numbers[:-1]]).T) - np.eye(18)
    assert np.abs(beside).max() < 0.06


@pytest.mark.parametrize("quantile", [None, 0.95])
def test_the_interval_of_a_difference_holds_the_truth_95_times_in_100(quantile):
    runs = lotsizing.simulate(*planned("lotsizing"), runs=2)
    random, held = np.random.default_rng(0), []
    truth = 0.5 * (1 if quantile is None else stats.expon.ppf(quantile))
    for _ in range(300):
        shared, own = random.exponential(size=2000), random.exponential(size=2000)
        mixed = np.where(random.random(2000) < 0.8, shared, own)
        found = replace(runs, objectives=1.5 * shared).minus(
            replace(runs, objectives=mixed), quantile
        )
        held.append(found.low < truth < found.high)
    assert 0.91 < np.mean(held) < 0.99


@pytest.mark.parametrize("model", ["lotsizing", "opportunistic", "timewindow"])
def test_common_random_numbers_narrow_the_interval(model):
    problem, result = planned(model)
    simple = package(model).simple_policy(problem)
    if model == "lotsizing":
        simple = lotsizing.evaluate(problem, [1, 4, 7])
    ours, theirs = (package(model).simulate(problem, each, runs=2000) for each in (result, simple))
    assert 0 < ours.minus(theirs).std_error < 0.7 * np.hypot(ours.std_error, theirs.std_error)
    with pytest.raises(InvalidInputError, match="seed is 1, but must be 0"):
        ours.minus(package(model).simulate(problem, simple, runs=2000, seed=1))


def test_memory_does_not_follow_the_runs_times_the_periods():
    item = lotsizing.Item("A", [5] * 200, setup_cost=1, holding_cost=1)
    problem = replace(planned("lotsizing")[0], items=[item])
    result = lotsizing.evaluate(problem, range(1, 201, 4), {"A": [5] * 200})

    def peak(runs):
        tracemalloc.start()
        lotsizing.simulate(problem, result, runs=runs, threads=1)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert (
        peak(12_000) - peak(3_000) < 9_000 * 100
    )  # The periods alone would take 1,600 bytes a run.


def test_ctrl_c_returns_the_runs_so_far(monkeypatch):
    problem, result = planned("lotsizing")
    whole, uniforms = lotsizing.simulate(problem, result, runs=500), Block.uniforms

    def interrupted(block, *arguments):
        if block.first >= 256:
            raise KeyboardInterrupt
        return uniforms(block, *arguments)

    monkeypatch.setattr(_runs, "_BLOCK", 2**10)
    monkeypatch.setattr(Block, "uniforms", interrupted)
    cut = lotsizing.simulate(problem, result, runs=500, threads=1)
    assert cut.objectives.tolist() == whole.objectives[:256].tolist()
    assert cut.risks["overload"].max() <= cut.chance("overload") <= cut.risks["overload"].sum()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"runs": 1}, "runs is 1"),
        ({"seed": -1}, "seed is -1"),
        ({"threads": 0}, "threads is 0"),
        ({"uncertainty": 0.1}, "uncertainty is 0.1"),
        ({"uncertainty": {"nobody": FIT.uncertainty}}, "'nobody', but must be of a part"),
    ],
)
@pytest.mark.parametrize("model", MODELS)
def test_a_bad_setting_is_named(model, options, words):
    with pytest.raises(InvalidInputError, match=words):
        package(model).simulate(*planned(model), **options)


@pytest.mark.parametrize("model", MODELS)
def test_what_is_no_result_of_the_model_is_refused(model):
    problem, result = planned(model)
    for wrong in result.plan, planned("lotsizing" if model == "flowshop" else "flowshop")[1]:
        with pytest.raises(InvalidInputError, match=f"must be what {model}.solve or evaluate"):
            package(model).simulate(problem, wrong)
