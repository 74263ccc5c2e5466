"""Models of the paper that are wrong on purpose, each with the claims that it gives."""

from collections.abc import Iterator
from dataclasses import replace

from prodmaint.ledger import Claim
from prodmaint.lifetimes import Weibull
from prodmaint.papers.aghezzaf2007._claims import claims
from prodmaint.papers.aghezzaf2007._example import example, maintenance_of


def wrong_models() -> Iterator[tuple[str, list[Claim]]]:
    problem = example()
    care = maintenance_of(problem)
    like = Weibull(1.5, care.lifetime.mean / Weibull(1.5, 1).mean)
    weibull = replace(problem, maintenance=replace(care, lifetime=like))
    yield "A Weibull lifetime of the same mean", claims(weibull)
    yield "Repairs 10 % cheaper", claims(example(repair_cost=31.5))
    yield "A PM takes no capacity", claims(example(pm_capacity=0))
    stocked = [replace(item, stock=1) for item in problem.items]
    yield "One unit of opening stock", claims(replace(problem, items=stocked))
