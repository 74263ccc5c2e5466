"""What a planner takes the lifetimes to be."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from operator import is_
from typing import Any

from prodmaint import lifetimes
from prodmaint.lifetimes import Gamma, Lifetime
from prodmaint.papers._factors import Random

Belief = Callable[[Lifetime], Lifetime]


def fitted(truth: Lifetime, failures: int, random: Random) -> lifetimes.Fit:
    """Draw some failure times from a gamma or a Weibull lifetime, and fit its family to them."""
    if isinstance(truth, Gamma):
        return lifetimes.fit(random.gamma(truth.shape, truth.scale, failures), lifetime="gamma")
    return lifetimes.fit(truth.scale * random.weibull(truth.shape, failures))


def estimated(truth: Any, failures: int, random: Random) -> Any:
    """Return a problem with each lifetime in it fitted to so many drawn failures."""
    return believed(truth, lambda lifetime: fitted(lifetime, failures, random).lifetime)


def believed(part: Any, belief: Belief) -> Any:
    """Return a problem, or a part of one, with every lifetime in it as it is taken to be."""
    if isinstance(part, Lifetime):
        return belief(part)
    if isinstance(part, tuple):
        members = tuple(believed(member, belief) for member in part)
        return part if all(map(is_, members, part)) else members
    if not is_dataclass(part) or isinstance(part, type):
        return part
    inputs = {f.name: getattr(part, f.name) for f in fields(part) if f.init and f.compare}
    taken = {name: believed(value, belief) for name, value in inputs.items()}
    changes = {name: value for name, value in taken.items() if value is not inputs[name]}
    return replace(part, **changes) if changes else part
