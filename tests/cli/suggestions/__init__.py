"""Messages that suggest a flag, by subject, and the commands and tables that they share.

A module's ``CASES`` each have a command, its tables, the flag as the message has it, and the right
value. Where a message leaves a choice or a blank, what the user would type follows an arrow. In a
table, | ends a row. A right value may itself be a command with its tables. Its ``MENTIONS`` are
words of messages that name a flag that was given, or one that changes no value, and suggest none.
"""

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
