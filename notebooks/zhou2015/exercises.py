# %% [markdown]
# # Zhou 2015: exercises
#
# The equations are those of [the model](model.ipynb), which is all that you need to have read. As there, the numbered ones are the paper's, and the lettered ones are our completion.
# Two exercises are for pencil and paper, and one uses the library. In the last four, which take about two hours together, you build the window rule.

# %% tags=["parameters"]
seed = 0  # of the inputs that are drawn for the checks; a whole number from 0 up

# %% tags=["remove-input"]
from prodmaint.notebook import Number, Page

page = Page(globals(), seed=Number(0, 0, whole=True))
page.announce()

# An exercise's function may be defined more than once.
# ruff: noqa: F811

# %%
import math
from dataclasses import replace

from prodmaint import notebook, timewindow
from prodmaint.lifetimes import Weibull
from prodmaint.papers import zhou2015 as paper
from prodmaint.timewindow import Component, Policy, Problem

machine_tool = paper.example()

# %% [markdown]
# Besides the `machine_tool` of [the worked example](reproduction.ipynb), the checks use `small`, the four components of the model's page over 3,000 hours.

# %% tags=["hide-input"]
small = Problem(
    [
        Component("belt", Weibull(2.5, 900), 40, 3, 30, 1, 1),
        Component("bearing", Weibull(3.0, 1400), 60, 6, 50, 2, 2, after=["belt"]),
        Component("seal", Weibull(2.2, 1100), 30, 4, 20, 1, 0.5, after=["bearing"]),
        Component("pump", Weibull(1.8, 2000), 50, 5, 40, 2, 1.5),
    ],
    horizon=3000,
    downtime_cost=100,
    disassembly_cost=20,
)

# %% [markdown]
# ## By hand
#
# ### Exercise 1: the threshold of a Weibull lifetime
#
# Take a Weibull lifetime with shape $\beta$, and stops that are short beside the interval, so that
# $\delta$ in [Eq. (C)](model.ipynb#The-best-interval) can be dropped. Find the [reliability threshold](model.ipynb#The-reliability-threshold). What happens to it as disassembly
# comes to dominate both costs?

# %% [markdown]
# **Solution.** Here $T h(T) = \beta H(T)$, so (C) reads $(\beta - 1) H(T) = B / A$, and by Eq. (1)
#
# $$
# R = \exp\left[ -\frac{B}{(\beta - 1) A} \right].
# $$
#
# The scale has dropped out. Disassembly adds the same amount to $A$ and $B$, so their ratio rises towards
# 1 and $R$ falls towards $e^{-1/(\beta - 1)}$. A component that is hard to reach is left in longer.

# %%
for hours in (0, 1, 10, 1000):
    belt = replace(small.components[0], disassembly_duration=hours)
    (threshold,) = timewindow.thresholds(replace(small, components=[belt]))
    print(f"The belt, with {hours} hours to take it off: R = {threshold.reliability:.3f}")
print(f"The limit: {math.exp(-1 / (belt.lifetime.shape - 1)):.3f}")

# %% [markdown]
# ### Exercise 2: a very wide window
#
# Show from [Eq. (D)](model.ipynb#One-stop) that all windows of at least $\max_j T_j$ have the same cost. Which policy do they amount to?

# %% [markdown]
# **Solution.** No age is negative, so $T_j - u_j \le W$ for every $j$, and by Eq. (D) every stop maintains everything.
# The machine is renewed as a whole at its first failure or at the age $\min_j T_j$, whichever comes first.
# This is age replacement of the whole machine, and $W$ no longer appears in it.

# %% [markdown]
# ## With the library
#
# ### Exercise 3: a guard before everything
#
# Suppose that every stop begins with some hours of shutting down and removing guards. Model this without changing the library, from what the model says of
# [a fixed time for shutting down](model.ipynb#One-stop). [`timewindow`](../../book/api.md) lists the fields of a `Component`, and
# `replace(thing, field=value)` returns a changed copy of a component or a problem.
#
# Do failures pay as opportunities on the machine tool, without a guard and with one of four hours? Compare `timewindow.solve(machine, runs=2000)` with
# `timewindow.solve(machine, method="planned-only")`.


# %%
def with_guard(machine: Problem, hours: float) -> Problem:
    """Return the machine with that much more disassembly at every stop."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** Add a component that hardly ever fails and lies before all the others. Every failure now has something
# to share with every PM, and the paper's policy moves ahead.


# %%
def with_guard(machine: Problem, hours: float) -> Problem:
    guard = Component("guard", Weibull(1, 1e12), 0, 0, 0, 0, disassembly_duration=hours)
    behind = [replace(part, after=(*part.after, "guard")) for part in machine.components]
    return replace(machine, components=[guard, *behind])


for name, machine in {"No guard": machine_tool, "Guard": with_guard(machine_tool, 4)}.items():
    every_stop = timewindow.solve(machine, runs=2000)
    saved = timewindow.solve(machine, method="planned-only").objective - every_stop.objective
    print(f"{name}: using the failures saves {saved:,.0f} ± {1.96 * every_stop.std_error:,.0f}")
assert saved > 0


# %% tags=["hide-input"]
# Run this cell to check Exercise 3.
def _described(machine: Problem, changed: Problem, more: float = 0) -> dict[str, float]:
    names = [part.name for part in machine.components]
    hours = {f"hours to reach {name}": changed.disassembly_time(name) + more for name in names}
    hours["hours to reach all"] = changed.disassembly_time(*names) + more
    added = [part.lifetime for part in changed.components if part.name not in names]
    failures = sum(lifetime.cumulative_hazard(machine.horizon) for lifetime in added)
    return hours | {"more failures": round(failures, 2)}


def try_guard(machine: Problem, hours: float) -> dict[str, float]:
    return _described(machine, with_guard(machine, hours))


notebook.check(
    try_guard,
    lambda machine, hours: _described(machine, machine, hours),
    [(small, 4), (small, 0.5), (machine_tool, 2)],
    hint="Each stop must take those hours once, however many tasks it has. Keep what was in the way before, and add no failures.",
    mistakes={"No component needs the guard off yet.": lambda same, _: _described(same, same)},
)

# %% [markdown]
# ## Build the method
#
# From here on, take from the library only the component level: `timewindow.thresholds(machine)` has each component's `name` and its `interval` $T_j$.
# [The table of symbols](model.ipynb) names the other fields of a machine and of its `components`. All components start new.
#
# ### Exercise 4: what must come off
#
# Find the union of the sets [$D_j$](model.ipynb#The-time-to-reach-a-component) for some components. A component's `after` names only those that come off just before it.


# %%
def removed(machine: Problem, names: list[str]) -> set[str]:
    """Return the names of all that come off for work on the named components."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** Follow the arrows backwards, until nothing new turns up.


# %%
def removed(machine: Problem, names: list[str]) -> set[str]:
    in_the_way = {part.name: part.after for part in machine.components}
    off, waiting = set(), list(names)
    while waiting:
        name = waiting.pop()
        if name not in off:
            off.add(name)
            waiting.extend(in_the_way[name])
    return off


# %% tags=["hide-input"]
# Run this cell to check Exercise 4.
notebook.check(
    removed,
    lambda machine, names: set(machine.removed(*names)),
    [
        (small, ["bearing"]),
        (small, ["seal"]),
        (small, ["pump", "bearing"]),
        (machine_tool, ["spindle bearings"]),
        (machine_tool, ["drawbar", "ball screw"]),
        (small, []),
    ],
    hint="What is in the way may itself lie behind something. Name each component once.",
    mistakes={
        "The named components come off too.": (
            lambda machine, names: set(machine.removed(*names)) - set(names)
        ),
    },
)

# %% [markdown]
# ### Exercise 5: the cost of a stop
#
# Write $K(F, S)$, from [Eqs. (E) and (F)](model.ipynb#One-stop).


# %%
def stop_cost(machine: Problem, failed: list[str], maintained: list[str]) -> float:
    """Return the cost of a stop that repairs the first components, and gives PM to the second."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** Every hour of the stop costs downtime, besides the rate of what is done in it.


# %%
def stop_cost(machine: Problem, failed: list[str], maintained: list[str]) -> float:
    off, downtime = removed(machine, [*failed, *maintained]), machine.downtime_cost
    cost = 0
    for part in machine.components:
        if part.name in off:
            cost += (machine.disassembly_cost + downtime) * part.disassembly_duration
        if part.name in failed:
            cost += (part.repair_cost_rate + downtime) * part.repair_duration
        if part.name in maintained:
            cost += (part.pm_cost_rate + downtime) * part.pm_duration
    return cost


# %% tags=["hide-input"]
# Run this cell to check Exercise 5.
def _logged(machine: Problem) -> dict[tuple, float]:
    """Return each kind of stop in some of the library's runs, with its cost."""
    logs = (timewindow.event_log(machine, 500, run=run, seed=seed) for run in range(8))
    stops = (stop for log in logs for stop in log)
    return {((stop.failed,) if stop.failed else (), stop.maintained): stop.cost for stop in stops}


def _unshared(machine: Problem, failed: list[str], maintained: list[str]) -> float:
    tasks = [*failed, *maintained]
    again = sum(map(machine.disassembly_time, tasks)) - machine.disassembly_time(*tasks)
    return _cost(machine, failed, maintained) + again * (
        machine.disassembly_cost + machine.downtime_cost
    )


def _cost(machine: Problem, failed: list[str], maintained: list[str]) -> float:
    return _prices[machine][tuple(failed), tuple(maintained)]


_prices = {machine: _logged(machine) for machine in (small, machine_tool)}
notebook.check(
    stop_cost,
    _cost,
    [(machine, *map(list, tasks)) for machine in _prices for tasks in list(_prices[machine])[:8]],
    hint="Each hour of disassembly, repair or PM also costs downtime. A failed component must come off too, "
    "and may get both its repair and its PM.",
    mistakes={"The crew takes each component off once, whatever tasks need it off.": _unshared},
)

# %% [markdown]
# ### Exercise 6: the window rule
#
# Play one run of the policy, in which the failures are given. The machine stops at each failure, and whenever a component reaches its interval. At every stop,
# [Eq. (D)](model.ipynb#One-stop) says which components get PM. Only stops before `machine.horizon` count.
#
# Keep the time at which each component is next due, and not its age. Rounding errors in a sum of ages can leave a component just short of its interval for ever.
# Even with a window of 0, the component that is due must get its PM, or your loop will never end.


# %%
def stops(machine: Problem, window: float, failure_times: list[float]) -> list[tuple]:
    """Return the time of each stop, with the names of the components that get PM at it.

    The failure times are in rising order. A stop at a failure may have no PM.
    """
    # 1. The next stop is at the next failure or the earliest due time, whichever comes first.
    # 2. Each component that is due within the window gets PM, and is due again an interval later.
    raise NotImplementedError


# %% [markdown]
# **Solution.** The time $T_j - u_j$ of Eq. (D) is the time until the component is due. It does not matter which component has failed, since a minimal repair changes no age.


# %%
def stops(machine: Problem, window: float, failure_times: list[float]) -> list[tuple]:
    intervals = {each.name: each.interval for each in timewindow.thresholds(machine)}
    due, failures, found = dict(intervals), list(failure_times), []
    while (now := min([*due.values(), *failures])) < machine.horizon:
        if now in failures:
            failures.remove(now)
        maintained = [name for name in due if due[name] - now <= window]  # Eq. (D)
        for name in maintained:
            due[name] = now + intervals[name]
        found.append((now, maintained))
    return found


# %% tags=["hide-input"]
# Run this cell to check Exercise 6.
def _run(machine: Problem, window: float, run: int) -> tuple:
    log = timewindow.event_log(machine, window, run=run, seed=seed)
    failure_times = [stop.time for stop in log if stop.failed]
    _logs[machine, window, tuple(failure_times)] = log
    return machine, window, failure_times


def _stops(machine: Problem, window: float, failure_times: list[float]) -> list[tuple]:
    if failure_times:
        log = _logs[machine, window, tuple(failure_times)]
    else:
        log = timewindow.planned_stops(machine, window)
    return [(stop.time, set(stop.maintained)) for stop in log]


_logs = {}
notebook.check(
    stops,
    _stops,
    [
        (small, 400, []),
        (small, 150, []),
        *(_run(small, window, run) for run, window in enumerate([400, 250, 700, 100])),
        (small, 0, []),
    ],
    hint="The window starts at the stop, a PM that is brought forward "
    "counts its next interval from there, and a failure is a stop like any other.",
    mistakes={
        "The failures are missing: each is a stop, and an opportunity.": (
            lambda machine, window, _: _stops(machine, window, [])
        ),
        "These PMs take no notice of the window.": lambda machine, *_: _stops(machine, 0, []),
    },
)

# %% [markdown]
# ### Exercise 7: the cost of a window
#
# If failures are no opportunities, the calendar is that of a run without failures, and [Eq. (I)](model.ipynb#Two-cases-with-an-exact-cost) gives the expected cost exactly. Write it with your
# `stops` and `stop_cost`. $H_j(t)$ is a component's `lifetime.cumulative_hazard(t)`. Which of the windows 0, 50, 100, …, 1,000 is best for `small`?


# %%
def expected_cost(machine: Problem, window: float) -> float:
    """Return the expected cost up to the horizon, if only planned stops are opportunities."""
    raise NotImplementedError


# %% [markdown]
# **Solution.** $A_j$ is the cost of a stop with one repair and no PM. The horizon ends each component's last cycle.


# %%
def expected_cost(machine: Problem, window: float) -> float:
    calendar = stops(machine, window, [])
    cost = sum(stop_cost(machine, [], maintained) for _, maintained in calendar)
    for part in machine.components:
        pms = [time for time, maintained in calendar if part.name in maintained]
        for start, end in zip([0, *pms], [*pms, machine.horizon], strict=True):
            failures = part.lifetime.cumulative_hazard(end - start)
            cost += failures * stop_cost(machine, [part.name], [])
    return cost


costs = {window: expected_cost(small, window) for window in range(0, 1001, 50)}
best = min(costs, key=lambda window: round(costs[window], 6))
print(f"A window of {best} costs {costs[best]:,.0f}, and no window {costs[0]:,.0f}.")


# %% tags=["hide-input"]
# Run this cell to check Exercise 7.
notebook.check(
    expected_cost,
    lambda machine, window: timewindow.evaluate(machine, Policy(window, 0)).objective,
    [(small, 400), (small, 0), (small, 900), (machine_tool, 600), (machine_tool, 1500)],
    hint="The last cycle, from a component's last PM to the horizon, has failures too. Each failure needs its own disassembly.",
    mistakes={
        "That is the cost of the planned stops alone. Add the expected repairs.": (
            lambda *given: sum(stop.cost for stop in timewindow.planned_stops(*given))
        ),
    },
)
