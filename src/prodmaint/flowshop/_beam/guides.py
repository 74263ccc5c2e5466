"""The guide functions, by which a beam ranks partial sequences.

Derived in notebooks/chen2015/beyond, "Beam search".
"""

import numpy as np
from scipy import optimize, special

from prodmaint.flowshop._beam.search import Beam, Guide
from prodmaint.flowshop._shop import Floats, Ints, Shop

# Due dates are blurred by this many mean times, since a job's place fixes its end only roughly.
_BLUR = 2
_MOST_ROUNDS = 200


def for_makespan(jobs: int, idle: float) -> Guide:
    """The bound counts ever more, and the machines' idle shares ever less (Libralesso et al.)."""
    none = np.zeros(jobs)
    return lambda placed: (np.array([placed + 1, idle * (jobs - placed - 1)]) / jobs, none)


class Outlook:
    """What each job would cost later on, going by the ends of the places in a known sequence.

    With those ends held fixed, choosing the sequence is an assignment of jobs to places. A job
    pays its tardiness there, and its length for each late job behind it. Given the dual prices of
    the places, a job that is left will cost the least that any later place asks of it.
    """

    def __init__(self, shop: Shop, order: Ints, ends: Floats) -> None:
        blur, lengths = _BLUR * shop.times.mean() or 1.0, shop.times.mean(axis=1)[:, None]
        lateness = (ends - shop.due[:, None]) / blur
        late = shop.weights[order] * special.expit(lateness[order, np.arange(len(order))])
        self._behind = late[::-1].cumsum()[::-1] - late
        costs = shop.weights[:, None] * blur * np.logaddexp(0, lateness) + lengths * self._behind
        asked = (costs - _place_prices(costs))[:, ::-1]
        least = np.minimum.accumulate(asked, axis=1)[:, ::-1]
        # A job placed now delays all the late ones behind it, and one that is left does not.
        credit = np.append(least[:, 1:], least[:, -1:], axis=1) - lengths * self._behind
        self._credit = (credit - credit.min(axis=0)).T
        self._least, self._machines = shop.weights.mean() / 2, shop.times.shape[1]

    def guide(self, beam: Beam, idle: float, slant: float) -> Guide:
        """Idle time delays the late jobs behind, and at first more so on the early machines."""
        jobs, machines = len(self._behind), self._machines
        i = np.arange(machines)

        def at(placed: int) -> tuple[Floats, Floats]:
            shares = (i > 0) / np.maximum(i + placed * (machines - i) / jobs, 1) ** slant
            price = idle * (self._behind[placed] + self._least) / (shares.sum() or 1)
            return price * shares / beam.money, self._credit[placed] / (beam.money * beam.unit)

        return at


def _place_prices(costs: Floats) -> Floats:
    """Return dual prices midway between the highest and the lowest, which are shortest paths."""
    jobs, places = optimize.linear_sum_assignment(costs)
    moves = np.empty_like(costs)
    moves[places] = costs - costs[jobs, places][:, None]
    extremes = []
    for steps in moves, moves.T:
        distances = steps[0]
        for _ in range(_MOST_ROUNDS):
            before, distances = distances, (distances[:, None] + steps).min(axis=0)
            if (before - distances).max() <= 1e-9 * costs.max():
                break
        extremes.append(distances)
    return np.asarray((extremes[0] - extremes[1]) / 2)
