"""The paper's two searches (Chen 2015, Sections 3 and 4.2).

The paper leaves several steps open. The book's chapter lists the choice made at each.
"""

from dataclasses import dataclass

import numpy as np

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._engine.deadline import Deadline
from prodmaint.flowshop._evolution.operators import (
    EXCHANGE,
    INVERT,
    SHIFT,
    affinities,
    count_alike,
    cross,
    mutate,
    next_generation,
)
from prodmaint.flowshop._shared.search import Search
from prodmaint.flowshop._shop import Floats, Ints, Shop

ITERATIONS = 150
_MOST_SEQUENCES = 10_000
_USUAL_OPERATIONS = 3_000_000_000
# A row of a generation needs at most so many random numbers. They are drawn for many at once.
_DRAWS_A_ROW, _GENERATIONS_DRAWN = 6, 16


@dataclass(frozen=True, kw_only=True)
class ICSA:
    """The immune clonal selection algorithm. The defaults are those of Table 5."""

    population: int = 50
    """The sequences that are kept from one iteration to the next (popsize)."""
    newcomers: int = 30
    """The random sequences that replace the weakest in each iteration (Ar)."""
    selection: float = 0.7
    """The share of the population that is cloned (Ps)."""
    clones: int = 80
    """The copies that are made in each iteration, in all (Cn)."""
    radius: float = 0.7
    """The similarity above which two sequences count as alike (Cir)."""
    inspiration: float = 100
    """The larger it is, the less a crowded sequence is held back (Ip)."""
    recombination: float = 0.6
    """The chance that a pair of clones is crossed (Pre)."""
    exchange: float = 0.3
    """The chance that a clone has two jobs exchanged (Pc)."""
    shift: float = 0.3
    """The chance that a clone has a job moved (Psh)."""
    inversion: float = 0.3
    """The chance that a clone has a part reversed (Pi)."""
    suppression: float = 0.7
    """The chance that a clone is dropped when it is like a better one (Pd)."""
    merge_with_first: bool = False
    """Whether the clones join the first population, as Step 9 has it, and not the current one."""

    def __post_init__(self) -> None:
        checks.fields(self, checks.whole, "population", "clones", least=2, most=_MOST_SEQUENCES)
        checks.fields(self, checks.whole, "newcomers", least=0, most=self.population - 1)
        checks.fields(self, checks.positive, "selection", "radius", "inspiration")
        chances = ("recombination", "exchange", "shift", "inversion", "suppression")
        checks.fields(self, _share, "selection", "radius", *chances)
        checks.instance("merge_with_first", self.merge_with_first, bool)


@dataclass(frozen=True, kw_only=True)
class GA:
    """The genetic algorithm that the paper compares ICSA with, and its defaults."""

    population: int = 50
    """The sequences in each generation."""
    crossover: float = 0.6
    """The chance that a pair of parents is crossed."""
    mutation: float = 0.05
    """The chance that a child has two jobs exchanged."""
    elites: int = 0
    """How many of the best pass on unchanged. The paper mentions none."""

    def __post_init__(self) -> None:
        checks.fields(self, checks.whole, "population", least=2, most=_MOST_SEQUENCES)
        checks.fields(self, checks.whole, "elites", least=0, most=self.population - 1)
        checks.fields(self, _share, "crossover", "mutation")


def usual_evaluations(shop: Shop) -> int:
    """Return the effort at which a search without limits ends, short of its iterations or not."""
    return _USUAL_OPERATIONS // shop.times.size


def clonal_selection(search: Search, deadline: Deadline, settings: ICSA) -> None:
    """Run Steps 3 to 10 of Section 3 until a limit is reached."""
    orders = _random(search, settings.population)
    costs = search.value(orders)
    first = orders, costs
    cells = max(round(settings.selection * settings.population), 1)
    while search.next_iteration(deadline):
        chosen = np.argsort(costs, kind="stable")[:cells]
        affinity = affinities(costs)[chosen]
        copies = np.floor(settings.clones * affinity / affinity.sum() + 0.5)  # Eq. 17
        parents = np.repeat(chosen, copies.astype(int))
        clones, clone_costs = orders[parents], costs[parents]

        rows, children = _crossed(search, clones, settings.recombination)
        _keep_unless_worse(search, clones, clone_costs, rows, children)
        for kind, chance in (
            (EXCHANGE, settings.exchange),
            (INVERT, settings.inversion),
            (SHIFT, settings.shift),
        ):
            rows, mutants = _mutated(search, clones, kind, chance)
            _keep_unless_worse(search, clones, clone_costs, rows, mutants)

        ranked = np.argsort(clone_costs, kind="stable")
        like_a_better = _alike(clones[ranked], settings.radius)[0] > 0
        spared = ranked[~like_a_better | (search.rng.random(len(ranked)) >= settings.suppression)]
        if settings.merge_with_first:
            orders, costs = first
        orders = np.concatenate([clones[spared], orders])
        costs = np.concatenate([clone_costs[spared], costs])

        density = (1 + _alike(orders, settings.radius).sum(axis=0)) / len(orders)  # Eq. 16
        incentive = affinities(costs) * np.exp(-density / settings.inspiration)  # Eq. 18
        staying = np.argsort(-incentive, kind="stable")[: settings.population - settings.newcomers]
        newcomers = _random(search, settings.newcomers)
        orders = np.concatenate([orders[staying], newcomers])
        costs = np.concatenate([costs[staying], search.value(newcomers)])


def genetic(search: Search, deadline: Deadline, settings: GA) -> None:
    """Breed by roulette, crossover and mutation until a limit is reached."""
    orders = _random(search, settings.population)
    costs = search.value(orders)
    draws, most = np.empty(0), _DRAWS_A_ROW * settings.population
    while search.next_iteration(deadline):
        if len(draws) < most:
            draws = np.append(draws, search.rng.random(_GENERATIONS_DRAWN * most))
        elites = costs.argsort(kind="stable")[: settings.elites]
        orders, costs, changed, used = next_generation(
            orders, costs, elites, settings.crossover, settings.mutation, draws
        )
        costs[changed], draws = search.value(orders[changed]), draws[used:]


def _share(field: str, value: float) -> float:
    if not 0 <= (share := checks.finite(field, value)) <= 1:
        raise InvalidInputError(field, value, "lie between 0 and 1")
    return share


def _random(search: Search, count: int) -> Ints:
    return search.rng.random((count, len(search.order))).argsort(axis=1)


def _alike(orders: Ints, radius: float) -> Ints:
    counts = np.zeros((2, len(orders)), dtype=np.int64)
    count_alike(orders, radius, counts[0], counts[1])
    return counts


def _cuts(search: Search, count: int) -> Ints:
    return (search.rng.random((count, 2)) * len(search.order)).astype(np.int64)


def _crossed(search: Search, orders: Ints, chance: float) -> tuple[Ints, Ints]:
    """Pair the first half with the second; return the rows crossed, and a child for each."""
    half = len(orders) // 2
    ahead = (search.rng.random(half) < chance).nonzero()[0]
    rows, mates = np.concatenate([ahead, ahead + half]), np.concatenate([ahead + half, ahead])
    cuts, children = _cuts(search, len(ahead)), orders[rows]
    cross(orders[mates], orders[rows], np.concatenate([cuts, cuts]), children)
    return rows, children


def _mutated(search: Search, orders: Ints, kind: int, chance: float) -> tuple[Ints, Ints]:
    """Return the rows that mutate, and their mutants."""
    rows = (search.rng.random(len(orders)) < chance).nonzero()[0]
    mutants = orders[rows]
    mutate(mutants, _cuts(search, len(rows)), kind)
    return rows, mutants


def _keep_unless_worse(search: Search, orders: Ints, costs: Floats, rows: Ints, new: Ints) -> None:
    found = search.value(new)
    kept = found <= costs[rows]
    orders[rows[kept]], costs[rows[kept]] = new[kept], found[kept]
