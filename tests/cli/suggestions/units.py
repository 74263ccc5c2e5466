"""Units of time, money and amount."""

# ruff: noqa: E501 (A case reads best on one line.)

from tests.cli.suggestions import (
    AGE,
    BOLT,
    DEMAND,
    FIT,
    JOBS,
    LIFE,
    LOTS,
    PARTS,
    PRESS,
    SHOP,
    STOPS,
    TOOL,
    WINDOW,
    WORN,
    belt_cost,
)

ORDER = "job,{}|A,30,2|B,10,7|C,20,4"  # They take 60, 70 and 80 hours.
BOTH = "component,shape,scale,pm_cost_rate,pm_cost,repair_cost|belt,2,120,5,9,90"
LID = "component,shape,scale,{},repair_duration,pm_cost_rate,pm_duration,disassembly_duration|lid,2,90,{},3,1,2,1"
LINE = "machine,shape,scale,threshold,pm_duration,pm_cost,replacement_duration,replacement_cost|Cut,1,1e9,0.5,1,1,1,1"

CASES = [
    (SHOP, ["job,a (h),b (min)|A,1,30"], "--time-unit hours", 1.5),
    (SHOP, ["job,a|A,1:30"], "--time-unit hours", 1.5),
    (LOTS, ["item,setup_cost,holding_cost (EUR/year)|bolt,100,52", DEMAND], "--period week", 210),
    (LOTS, ["item,setup_cost,holding_cost (EUR/day)|bolt,100,0.142857142857", DEMAND], "--period week", 210),
    (STOPS, [f"{PARTS},time_unit|belt,2,5,5,90,days", JOBS], "--time-unit hours", belt_cost()),
    (f"{FIT} --hours-per-week 7", ["time,event|210,1|480,1|730,1|900,0"], "--time-unit days", LIFE),
    (PRESS, [JOBS, "shape,scale|2,300"], "--fit -> --fit b.csv", (f"{PRESS} --shape 2 --scale 300", JOBS)),
    (f"{PRESS} --fit b.csv", [JOBS, "unit,shape,scale|x,2,300|y,3,900"], "--where unit=x", (f"{PRESS} --shape 2 --scale 300", JOBS)),
    (f"{WORN} --fit c.csv", [BOLT, DEMAND, "shape,scale,time_unit|3,14,days"], "--period week", (f"{WORN} --shape 3 --scale 2", BOLT, DEMAND)),
    # Times for one piece.
    (STOPS, [f"{PARTS}|belt,2,120,5,90", ORDER.format("Lot,duration (h/pc)")], "--column quantity=Lot", belt_cost()),
    (STOPS, [f"{PARTS}|belt,2,120,5,90", ORDER.format("Qty,duration (h)")], "--column quantity=Qty", belt_cost()),
    (STOPS, [f"{PARTS}|belt,2,120,5,90", ORDER.format("Qty,duration (h)")], "--ignore Qty", belt_cost(ends=(2, 9, 13))),
    (STOPS, [f"{PARTS}|belt,2,120,5,90", ORDER.format("Qty,durations (h/pc)")], '--column "duration=durations (h/pc)"', belt_cost()),
    # Sums and rates.
    (STOPS, [BOTH, JOBS], "--ignore pm_cost_rate", belt_cost(pm_cost=9)),
    (STOPS, [BOTH, JOBS], "--ignore pm_cost", belt_cost()),
    (WINDOW, [LID.format("Repair costs (EUR)", 90)], '--column "repair_cost=Repair costs (EUR)"', (WINDOW, LID.format("repair_cost_rate", 30))),
    (WINDOW, [LID.format("repair_cost_rte", 30)], "--column repair_cost_rate=repair_cost_rte", (WINDOW, LID.format("repair_cost", 90))),
    (WINDOW, [LID.format("Fixing (EUR/h)", 30)], '--column repair_cost=TITLE -> --column "repair_cost=Fixing (EUR/h)"', (WINDOW, LID.format("repair_cost", 90))),
    (f"{AGE} --repair minimal", ["shape,scale,pm_costs|2,100,40"], "--column pm_cost=pm_costs", 100),
    (LOTS, ["item,setup_cost,holding_cost,Lead time,Price (EUR/100 pcs)|bolt,100,1,3,200", DEMAND], '--column "unit_cost=Price (EUR/100 pcs)"', 390),
    (SHOP, ["job,M,Setup cost|X,4,1|Y,2,3"], '--ignore "Setup cost"', 6),
]  # fmt: skip

# Each has the misspelt text in place of a flag. The message gives the text to put there.
MISSPELT = [
    (f"{SHOP} --machines b.csv --time-unit minutes", ["job,Cutt (h)|A,2", LINE], "Cutt (h)", 120),
    (f"{SHOP} --machines b.csv --time-unit minutes", ["job,Cutt hours|A,2", LINE], "Cutt hours", 120),
    (LOTS, [BOLT, DEMAND.replace("bolt", "bolts")], "bolts", 210),
    (f"{STOPS} --plan c.csv", [f"{PARTS}|belt,2,120,5,90", JOBS, "after_job,maintain|A,bellt"], "bellt", belt_cost(pms=[60])),
    ("flowshop a.csv --start 2026-01-05 --time-zone Asia/Tokio", ["job,M,due,unit_cost,unit_value,tardiness_cost|A,30,2026-01-05T01:00Z,0,0,1"], "Asia/Tokio", 10 - 30),
    (WINDOW, [TOOL.format("after") + "d"], "lidd", (WINDOW, TOOL.format("after"))),
]  # fmt: skip

MENTIONS = (
    "be left out, since --fit",
    "as old as --age says",
    ": its fit has minimal repair, but",
    "its capacity by period is used in place of",
    "is an input, and is never replaced",
    "be left out, if --json is given",
    "be left out, since --plan is the choice",
    " has no effect without --simulate",
    "--runs and --order belong to",
    "--full recomputes them all",
)
