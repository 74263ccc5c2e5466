"""Messages that suggest a flag, by subject, and the commands and tables that they share.

A module's ``CASES`` each have a command, its tables, the flag as the message has it, and the right
value. Where a message leaves a choice or a blank, what the user would type follows an arrow. In a
table, | ends a row. A right value is worked out by hand, or is a command on clean tables, which
needs no hint. A module's ``MENTIONS`` are words of messages that name a flag that was given, or one
that changes no value, and suggest none.
"""

from itertools import combinations, pairwise

FIT, SHOP = "fit a.csv", "flowshop a.csv --objective makespan"
LOTS = "lot-sizing a.csv b.csv --capacity 100"
WORN = f"{LOTS} --pm-cost 30 --repair-cost 40"
STOPS = "opportunistic a.csv b.csv --downtime-cost 1 --pm-duration 1 --tail guarded"
PRESS = "single-machine a.csv --pm-duration 1 --pm-cost 1 --repair-duration 2 --repair-cost 9"
PRESS += " --lateness-cost 1 --method spt"
WINDOW = "window a.csv --horizon 300 --downtime-cost 1 --disassembly-cost 9 --runs 50 --window 0"
AGE = "interval a.csv --pm-cost 10 --failure-cost 40"
BOLT, DEMAND = "item,setup_cost,holding_cost|bolt,100,1", "period,bolt|1,30|2,10|3,50"
PARTS, JOBS = "component,shape,scale,pm_cost_rate,repair_cost", "job,duration|A,60|B,70|C,80"
BELT = STOPS, f"{PARTS}|belt,2,120,5,90", JOBS
TOOL = "component,shape,scale,repair_cost_rate,repair_duration,pm_cost_rate,pm_duration,"
TOOL += "disassembly_duration,{}|lid,2,90,9,9,1,1,1,|gear,2,70,9,9,1,1,1,lid"
LIFE = 1.8208, 734.474  # Of failures at 210, 480 and 730, and a survivor at 900.
ALL_FAILED = FIT, "time|210|480|730"


def belt_cost(scale=120, pm_cost=5, ends=(60, 130, 210), pms=None):
    """Return what STOPS costs with PMs at the given times, or with the best of all such plans."""
    if pms is None:
        plans = (plan for size in range(len(ends) + 1) for plan in combinations(ends, size))
        return min(belt_cost(scale, pm_cost, ends, plan) for plan in plans)
    wear, stop = 90 / scale**2, pm_cost + 1  # The repairs up to an age cost wear * age**2.
    best_age = (1 + stop / wear) ** 0.5 - 1
    *cycles, last = (end - start for start, end in pairwise([0, *pms, ends[-1]]))
    overdue = max(last**2 - best_age**2, 0)
    tail = wear * (2 * best_age * min(last, best_age) + overdue)
    return sum(stop + wear * age**2 for age in cycles) + tail
