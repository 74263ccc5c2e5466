"""Tiny lot-sizing problems in exact arithmetic: every calendar, every set-up, and a flow."""

import itertools
import math
from fractions import Fraction

import numpy as np


def optimum(problem, stretch=1):
    """Return the least cost, with every capacity times ``stretch``; infinite if there is none."""
    periods = range(problem.periods)

    def row(value):
        return [Fraction(str(each)) for each in np.full(problem.periods, value, dtype=float)]

    needs, routes, fixed = {}, {}, 0
    for i, item in enumerate(problem.items):
        stock, holding, making = row(item.stock)[0], row(item.holding_cost), row(item.unit_cost)
        for due, units in enumerate(row(item.demand)):
            stock, net = max(stock - units, 0), max(units - stock, 0)
            fixed += stock * holding[due]
            if net:
                needs[i, due] = net
                routes |= {(t, (i, due)): making[t] + sum(holding[t:due]) for t in range(due + 1)}
    pairs = sorted({(i, t) for t, (i, _) in routes})
    times = [row(item.unit_time)[0] for item in problem.items]
    setups = [(row(item.setup_cost), row(item.setup_time)[0]) for item in problem.items]

    best = math.inf
    for upkeep, capacity in _calendars(problem, row):
        for chosen in itertools.product((True, False), repeat=len(pairs)):
            made = set(itertools.compress(pairs, chosen))
            cost = fixed + upkeep + sum(setups[i][0][t] for i, t in made)
            used = [sum(setups[i][1] for i, u in made if u == t) for t in periods]
            room = [capacity[t] * Fraction(stretch) - used[t] for t in periods]
            if cost < best and min(room) >= 0:
                open_routes = {key: c for key, c in routes.items() if (key[1][0], key[0]) in made}
                best = min(best, cost + _transport(needs, open_routes, times, room))
    return float(best)


def _calendars(problem, row):
    nominal, care = row(problem.capacity), problem.maintenance
    if care is None:
        yield 0, nominal
        return
    for pms in itertools.product((True, False), repeat=problem.periods):
        if care.age is None and not pms[0]:
            continue
        cost, capacity, age = 0, [], (care.age or 0) - 1
        for t, pm in enumerate(pms):
            age = 0 if pm else age + 1
            hazard = care.lifetime.cumulative_hazard
            failures = Fraction(hazard(age + 1) - hazard(age))
            cost += pm * row(care.pm_cost)[t] + failures * row(care.repair_cost)[t]
            lost = pm * row(care.pm_capacity)[t] + failures * row(care.repair_capacity)[t]
            capacity.append(max(nominal[t] - lost, 0))
        yield cost, capacity


def _transport(needs, routes, times, room):
    """Meet each need in turn along cheapest paths, which may move earlier flows."""
    total, flow, room = 0, dict.fromkeys(routes, 0), list(room)
    for need, units in needs.items():
        if not times[need[0]]:
            prices = [price for (_, to), price in routes.items() if to == need]
            total += units * min(prices, default=math.inf)
            continue
        left = units * times[need[0]]
        while left:
            paths = {t: (0, ()) for t, spare in enumerate(room) if spare}
            for _, ((t, to), price) in itertools.product(range(len(room) + 1), routes.items()):
                steps = []
                if times[to[0]]:
                    steps.append((t, to, 1))
                if flow[t, to]:
                    steps.append((to, t, -1))
                for start, end, sign in steps:
                    if start in paths:
                        cost = paths[start][0] + sign * price / times[to[0]]
                        if end not in paths or cost < paths[end][0]:
                            paths[end] = cost, (*paths[start][1], ((t, to), sign))
            if need not in paths:
                return math.inf
            cost, path = paths[need]
            source = path[0][0][0]
            moved = min(left, room[source], *(flow[route] for route, sign in path if sign < 0))
            for route, sign in path:
                flow[route] += sign * moved
            total, left, room[source] = total + cost * moved, left - moved, room[source] - moved
    return total
