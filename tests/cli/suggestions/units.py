"""Units of time, money and amount."""

# ruff: noqa: E501 (A case reads best on one line.)

from tests.cli.suggestions import (
    BELT,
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
    WORN,
)

CASES = [
    (SHOP, ["job,a (h),b (min)|A,1,30"], "--time-unit hours", 1.5),
    (SHOP, ["job,a|A,1:30"], "--time-unit hours", 1.5),
    (LOTS, ["item,setup_cost,holding_cost (EUR/year)|bolt,100,52", DEMAND], "--period week", 210),
    (LOTS, ["item,setup_cost,holding_cost (EUR/day)|bolt,100,0.142857142857", DEMAND], "--period week", 210),
    (STOPS, [f"{PARTS},time_unit|belt,2,5,5,90,days", JOBS], "--time-unit hours", BELT),
    (f"{FIT} --hours-per-week 7", ["time,event|210,1|480,1|730,1|900,0"], "--time-unit days", LIFE),
    (PRESS, [JOBS, "shape,scale|2,300"], "--fit -> --fit b.csv", (f"{PRESS} --shape 2 --scale 300", JOBS)),
    (f"{PRESS} --fit b.csv", [JOBS, "component,shape,scale|x,2,300|y,3,9"], "--where component=x", (f"{PRESS} --shape 2 --scale 300", JOBS)),
    (f"{WORN} --fit c.csv", [BOLT, DEMAND, "shape,scale,time_unit|3,14,days"], "--period week", (f"{WORN} --shape 3 --scale 2", BOLT, DEMAND)),
]  # fmt: skip

MENTIONS = (
    "be left out, since --fit",
    ": its fit has minimal repair, but",
    "its capacity by period is used in place of",
)
