"""A Weibull with twice the hazard is another Weibull, so each subclass below has a known twin."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import special

import prodmaint
from prodmaint import lifetimes
from prodmaint.lifetimes import Gamma, Lifetime, Lognormal, Weibull
from tests.common import cases, models_with


class OnlyCumulative(Weibull):
    def _cumulative_hazard(self, x):
        return 2 * super()._cumulative_hazard(x)


class OnlyHazard(Weibull):
    def _hazard(self, x):
        return 2 * super()._hazard(x)


class Twice:
    def _cumulative_hazard(self, x):
        return 2 * super()._cumulative_hazard(x)

    def _hazard(self, x):
        return 2 * super()._hazard(x)


class MixedIn(Twice, Weibull):
    pass


class PublicMethod(Weibull):
    def cumulative_hazard(self, age):
        return 2 * super().cumulative_hazard(age)


class EveryHook(Lifetime):
    hazard_peak = property(lambda self: twin(self.shape, self.scale).hazard_peak)
    hazard_limit = property(lambda self: twin(self.shape, self.scale).hazard_limit)
    mean = property(lambda self: twin(self.shape, self.scale).mean)

    def _cumulative_hazard(self, x):
        return 2 * x**self.shape

    def _hazard(self, x):
        return 2 * self.shape * x ** (self.shape - 1)

    def _share_of_mean(self, x):
        return special.gammainc(1 + 1 / self.shape, 2 * x**self.shape)


def twin(shape, scale):
    return Weibull(shape, scale / 2 ** (1 / shape))


KINDS = [OnlyCumulative, OnlyHazard, MixedIn, PublicMethod, EveryHook]


@pytest.mark.parametrize("scale", [1e-3, 70])
@pytest.mark.parametrize("shape", [0.6, 1, 1.3, 4, 12])
@pytest.mark.parametrize("kind", KINDS)
def test_no_formula_of_the_parent_is_left(kind, shape, scale):
    own, known = kind(shape, scale), twin(shape, scale)
    ages = scale * np.array([0.01, 0.4, 1, 3])
    for name in "cumulative_hazard", "hazard", "survival", "limited_mean":
        assert getattr(own, name)(ages) == pytest.approx(getattr(known, name)(ages), rel=1e-6)
    for name in "mean", "hazard_peak", "hazard_limit":
        assert getattr(own, name) == pytest.approx(getattr(known, name), rel=1e-6)


@pytest.mark.parametrize("known", [Gamma(3, 40), Gamma(0.5, 40), Lognormal(0.5, 80)])
def test_the_numerical_formulas_agree_with_those_of_the_other_families(known):
    class Disguised(Weibull):
        def _cumulative_hazard(self, x):
            return known._cumulative_hazard(x)

    own = Disguised(known.shape, known.scale)
    assert own.mean == pytest.approx(known.mean)
    assert own.hazard_peak == pytest.approx(known.hazard_peak, rel=0.01)
    assert own.hazard_limit == pytest.approx(known.hazard_limit)


def test_a_subclass_keeps_what_it_defines_and_what_it_has_no_reason_to_lose():
    class Renamed(Weibull):
        pass

    class Child(EveryHook):
        def _hazard(self, x):
            return super()._hazard(x)

    assert Renamed(2, 9).mean == Weibull(2, 9).mean
    assert Child.mean is EveryHook.mean


def intervals(make):
    own = [make(2.5, 100)]
    renewed = lifetimes.age_replacement_intervals(own, pm_cost=10, failure_cost=40)
    repaired = lifetimes.minimal_repair_intervals(own, pm_cost=10, repair_cost=40)
    return np.ravel([renewed, repaired])


ANSWERS = {
    model: cases(model).answer_with_lifetime for model in models_with("answer_with_lifetime")
} | {"intervals": intervals}


@pytest.mark.slow
@pytest.mark.parametrize("answer", ANSWERS.values(), ids=ANSWERS)
@pytest.mark.parametrize("kind", KINDS)
def test_each_model_gives_the_answer_of_the_twin(kind, answer):
    assert answer(kind) == pytest.approx(answer(twin), rel=1e-6)


def test_one_function_decides_whether_the_closed_form_applies():
    # A fit also asks which `kind` it is fitting, but that is always one of our three families.
    asks = re.compile(r"((?<!kind )is|isinstance\(.*,|instance\(.*,) Weibull\b")
    sources = Path(prodmaint.__file__).parent.rglob("*.py")
    found = [path.name for path in sources for _ in asks.findall(path.read_text("utf-8"))]
    assert found == ["_distributions.py"]
