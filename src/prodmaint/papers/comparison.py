"""Planning jointly against planning apart, on one example of each model.

It is run with the true lifetimes, or with lifetimes estimated from a few failures. Either way each
plan is priced with the true ones. One example supports no general statement: for those, see
:mod:`prodmaint.papers.populations`.
"""

import numpy as np

from prodmaint._base import checks
from prodmaint.papers._beliefs import estimated
from prodmaint.papers._studied import studied

__all__ = ["costs"]


def costs(paper: str, failures: int | None = None, seed: int = 0) -> dict[str, float]:
    """Return the true costs of the plans made ``apart`` and ``joint``, on a paper's model.

    With ``failures``, the planner fits each lifetime to that many random failure times. Where
    several sequences of the flow shop tie for a planner, the cost is their mean.
    """
    source = studied()[checks.one_of("paper", paper, studied())]
    truth, random = source.example(), np.random.default_rng(seed)
    believed = truth if failures is None else estimated(truth, failures, random)
    return source.baselines.apart_and_joint(truth, believed)
