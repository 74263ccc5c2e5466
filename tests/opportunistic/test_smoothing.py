from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import logsumexp

from prodmaint.opportunistic import _network
from prodmaint.opportunistic._smoothing import soft_sweep
from tests.opportunistic.test_exact import subsets
from tests.opportunistic.test_scale import mixed_problem, network_of


def every_path(network):
    """Return which stops each path uses, and what it costs each component without tolls."""
    stops, components = network.last.shape
    cycles = np.full((stops, stops, components), np.inf)
    for stop in range(stops):
        for ends, costs in network.leaving(stop):
            cycles[stop][ends] = costs
    choices, first = subsets(stops), network.first()
    uses, costs = np.zeros((len(choices), stops)), [network.never]
    for row, pms in enumerate(choices[1:], 1):
        uses[row, list(pms)] = 1
        costs.append(sum(map(cycles.__getitem__, pairwise(pms)), first[pms[0]]))
        costs[-1] = costs[-1] + network.last[pms[-1]]
    return uses, np.array(costs)


def projected(values, total):
    def surplus(cut):
        return np.maximum(values - cut, 0).sum() - total

    return np.maximum(values - brentq(surplus, values.max() - 2 * total, values.max()), 0)


@pytest.mark.parametrize("block", [40, _network.BLOCK])
@pytest.mark.parametrize("seed", [0, 1, 3, 5])
def test_a_soft_sweep_agrees_with_a_sum_over_every_path(monkeypatch, seed, block):
    monkeypatch.setattr(_network, "BLOCK", block)
    network = network_of(mixed_problem(seed, components=8, jobs=9))
    assert (network.blocks > 1) == (block == 40)
    shares = np.random.default_rng(seed).dirichlet(np.ones(len(network.never)), len(network.last))
    tolls, temperature = network.stop_cost * shares, network.stop_cost / 20
    found = soft_sweep(network, tolls, temperature)

    uses, costs = every_path(network)
    for stop, through in enumerate(uses.T == 1):
        old, tolls[stop] = tolls[stop].copy(), 0
        exponents = -(costs + uses @ tolls) / temperature
        ratios = logsumexp(exponents[through], axis=0) - logsumexp(exponents[~through], axis=0)
        best = projected(temperature * ratios, network.stop_cost)
        tolls[stop] = projected(old + 1.7 * (best - old), network.stop_cost)
    assert found == pytest.approx(tolls, abs=1e-8 * network.stop_cost)
