"""The cheapest path of each item and of the calendar, at given prices and with some choices made.

A path steps from one lot, or PM, to the next. The items and the calendar are the *parts* of a plan,
with the calendar last. A set of periods is the bits of an integer. No term of a path is negative,
so its sum loses nothing to cancellation.
"""

from typing import NamedTuple

import numpy as np

from prodmaint._engine.jit import compiled
from prodmaint.lotsizing._calendar import Ints
from prodmaint.lotsizing._problem import Floats

# Nothing here allocates, and counting references to each view would take longer than the work.
kernel = compiled(nogil=True, _nrt=False)

# The rows of a table of choices: the periods that must have a set-up or PM, and that must not.
ON, OFF = range(2)


class Steps(NamedTuple):
    """Loads are shares of a period's nominal capacity."""

    cost: Floats
    """By item, the period of a lot, and the period before which it runs out."""
    load: Floats
    setup_cost: Floats
    setup_load: Floats
    idle: Ints
    """By item, the periods without demand."""
    upkeep: Floats
    """By period, and the period (from 1) of the last PM, or 0 before the first."""
    lost: Floats
    """The same, for the capacity that is not there for production."""


class Paths(NamedTuple):
    """The last search for each part, by the period before which a path ends."""

    price: Floats
    ahead: Floats
    came: Ints
    """The period in which the last step starts; -1 for one with no lot or PM."""


@kernel
def cheapest(steps: Steps, paths: Paths, chosen: Ints, part: int) -> float:
    """Find a part's cheapest path, and return its cost with the price of its load."""
    ahead, came, periods = paths.ahead[part], paths.came[part], len(paths.price)
    on, off = chosen[ON, part], chosen[OFF, part]
    for t in range(periods + 1):
        ahead[t] = np.inf if t else 0.0
    if part == len(steps.idle):
        for last in range(periods + 1):
            if last and off >> (last - 1) & 1:
                continue
            total = ahead[max(last - 1, 0)]
            for t in range(max(last - 1, 0), periods):
                if t >= last and on >> t & 1:
                    break
                total += steps.upkeep[t, last] + paths.price[t] * steps.lost[t, last]
                if total < ahead[t + 1]:
                    ahead[t + 1], came[t + 1] = total, last - 1
        return float(ahead[periods])
    paid = 0.0
    for s in range(periods):
        setup = _setup(steps, paths, part, s)
        if on >> s & 1:  # It is paid for even if no lot uses it.
            paid, setup = paid + setup, 0.0
        if steps.idle[part] >> s & 1 and ahead[s] <= ahead[s + 1]:
            ahead[s + 1], came[s + 1] = ahead[s], -1
        if not off >> s & 1:
            cost, load = steps.cost[part, s], steps.load[part, s]
            base, price = ahead[s] + setup, paths.price[s]
            for t in range(s + 1, periods + 1):
                total = base + cost[t] + price * load[t]
                if total < ahead[t]:
                    ahead[t], came[t] = total, s
    return float(ahead[periods] + paid)


@kernel
def trace(steps: Steps, paths: Paths, chosen: Ints, part: int, load: Floats) -> tuple[float, int]:
    """Fill in the load of a part's cheapest path. Return its cost, and where its steps start."""
    periods, item = len(paths.price), part < len(steps.idle)
    cost, starts, end = 0.0, 0, periods
    for t in range(periods):
        load[t] = 0.0
    while end:
        s = paths.came[part, end]
        starts |= 1 << s if s >= 0 else 0
        if not item:
            for t in range(max(s, 0), end):
                cost, load[t] = cost + steps.upkeep[t, s + 1], steps.lost[t, s + 1]
        elif s >= 0:
            cost, load[s] = cost + steps.cost[part, s, end], steps.load[part, s, end]
        end = s if s >= 0 else (end - 1) * item
    for t in range(periods * item):
        if (starts | chosen[ON, part]) >> t & 1:
            cost += steps.setup_cost[part, t]
            load[t] += steps.setup_load[part, t]
    return cost, starts


@kernel
def rule_out(steps: Steps, paths: Paths, chosen: Ints, item: int, gap: float, room: Floats) -> None:
    """Settle each set-up whose other choice would add ``gap`` or more to the item's path."""
    ahead, periods = paths.ahead[item], len(paths.price)
    behind, without = room[0], room[1]
    on, off, too_dear = chosen[ON, item], chosen[OFF, item], ahead[periods] + gap
    behind[periods], without[periods] = 0.0, np.inf
    for s in range(periods - 1, -1, -1):
        behind[s] = behind[s + 1] if steps.idle[item] >> s & 1 else np.inf
        without[s] = ahead[s] + behind[s]
        if off >> s & 1:
            continue
        setup, least = 0.0 if on >> s & 1 else _setup(steps, paths, item, s), np.inf
        for t in range(periods, s, -1):  # So far, the least is that of the lots that outlast t.
            without[t] = min(without[t], ahead[s] + least)
            lot = steps.cost[item, s, t] + paths.price[s] * steps.load[item, s, t]
            least = min(least, setup + lot + behind[t])
        behind[s] = min(behind[s], least)
        # A path may also pay for the set-up and make nothing there.
        if ahead[s] + least >= too_dear and setup >= gap:
            chosen[OFF, item] |= 1 << s
    for t in range(periods):
        if without[t] >= too_dear and not chosen[OFF, item] >> t & 1:
            chosen[ON, item] |= 1 << t


@kernel
def _setup(steps: Steps, paths: Paths, item: int, t: int) -> float:
    return float(steps.setup_cost[item, t] + paths.price[t] * steps.setup_load[item, t])
