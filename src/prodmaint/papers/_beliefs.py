"""What a planner takes the lifetimes to be, and what the plans made on that belief truly cost."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from operator import is_
from typing import Any, NamedTuple

from prodmaint import lifetimes
from prodmaint.lifetimes import Gamma, Lifetime
from prodmaint.papers._factors import Random

Belief = Callable[[Lifetime], Lifetime]


class Contest(NamedTuple):
    """A plan made apart against one made jointly, on one problem."""

    choose: Callable[[Belief], tuple[Any, Any]]
    """Return the decision made apart and the joint one, given what each lifetime is taken to be."""
    price: Callable[[Any], float]

    def costs(self, failures: int | None, random: Random) -> dict[str, float]:
        """Return both true costs, with each lifetime known or fitted to so many failures."""

        def belief(truth: Lifetime) -> Lifetime:
            return truth if failures is None else fitted(truth, failures, random).lifetime

        apart, joint = map(self.price, self.choose(belief))
        return {"apart": apart, "joint": joint}


def fitted(truth: Lifetime, failures: int, random: Random) -> lifetimes.Fit:
    """Draw some failure times from a gamma or a Weibull lifetime, and fit its family to them."""
    if isinstance(truth, Gamma):
        return lifetimes.fit(random.gamma(truth.shape, truth.scale, failures), lifetime="gamma")
    return lifetimes.fit(truth.scale * random.weibull(truth.shape, failures))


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
