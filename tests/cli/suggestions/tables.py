"""Which column is which, and which rows count."""

# ruff: noqa: E501 (A case reads best on one line.)

from tests.cli.suggestions import (
    AGE,
    ALL_FAILED,
    BELT,
    BOLT,
    DEMAND,
    FIT,
    JOBS,
    LIFE,
    LOTS,
    PARTS,
    SHOP,
    STOPS,
    TOOL,
    WINDOW,
    WORN,
)

CASES = [
    # Which column is which.
    (LOTS, [BOLT, "period,bolt,nut|1,30,1|2,10,1|3,50,1"], "--ignore nut", 210),
    (LOTS, [BOLT, "period,bolt,backlog|1,30,1|2,10,1|3,50,1"], "--ignore backlog", 210),
    (LOTS, ["item,setup_cost,holding_cost,Preis|bolt,100,1,2", DEMAND], "--column unit_cost=Preis", 390),
    (LOTS, ["item,setup_cost,holding_cost,Nr|bolt,100,1,2", DEMAND], "--ignore Nr", 210),
    (LOTS, [BOLT, "item,price,1,2,3|bolt,3,30,10,50"], "--ignore price", 210),
    (SHOP, ["Auftrag,M|X,4"], "--column job=TITLE -> --column job=Auftrag", 4),
    (SHOP, ["job,M,priority|X,4,1|Y,2,3"], "--ignore priority", 6),
    (SHOP, ["job,M,weight|X,4,1|Y,2,3"], "--column machine=weight", 7),
    (WINDOW, [TOOL.format("needs")], "--column after=needs", (WINDOW, TOOL.format("after"))),
    ("interval a.csv --failure-cost 40 --repair minimal", ["shape,scale|2,100"], "--pm-cost -> --pm-cost 10", 50),
    (AGE, ["shape,scale|2,100"], "--repair minimal", 50),
    (f"{AGE} --service-life 900", ["shape,scale|2,100"], "--repair minimal", 50),
    (SHOP, ["Ref,M|X,4|Y,2"], "--column job=Ref", 6),
    (SHOP, ["Saw,Mill,Note|7,2,x|1,4,y"], "--ignore Note", 10),
    (STOPS, [BELT[1], "Name,duraton|A,60|B,70|C,80"], "--column job=TITLE --column duration=duraton -> --column job=Name --column duration=duraton", BELT),
    (LOTS, [BOLT, "item,qty,period,date|bolt,30,1,2026-03-09|bolt,10,2,2026-03-02|bolt,50,3,2026-03-02"], "--column date=period", 210),
    # All unclear columns at once.
    (SHOP, ["job,M,priority,price,weight|X,4,1,7,5|Y,2,3,9,1"], "--ignore priority --ignore price --ignore weight", 6),
    (LOTS, [BOLT, "item,price,safety,1,2,3|bolt,3,9,30,10,50"], "--ignore price --ignore safety", 210),
    # A row for each operation. X before Y takes 11 from saw to mill, and 16 the other way.
    (SHOP, ["job,machine,duration|X,Saw,3|X,Mill,7|Y,Saw,6|Y,Mill,1"], "--jobs-as operations", 11),
    (f"{SHOP} --jobs-as operations --sequence X,Y", ["job,Op,machine,duration|X,20,Mill,7|X,10,Saw,3|Y,20,Mill,1|Y,10,Saw,6"], "--column step=Op", 11),
    # Which rows count.
    (SHOP, ["job,M,Status|A,1,open|B,2,open|C,4,done"], "--where Status=open", 3),
    (LOTS, [BOLT, "item,period,qty,state|bolt,1,5,open|bolt,2,5,new|bolt,2,9,cancelled"], "--where state=open,new", 105),
    (STOPS, [f"unit,{PARTS}|L1,belt,2,120,5,90|L2,belt,2,9,5,90", JOBS], "--unit L1", BELT),
    (FIT, ["time,plant|210,a|480,a|730,a|5,b"], "--where plant=a", ALL_FAILED),
    (FIT, ["time,plant|210,a|480,a|730,a|5,b|9,b"], "--column component=plant", ALL_FAILED),
    (FIT, ["component,time|a,210|a,480|a,730|b,5"], "--skip-unfit", ALL_FAILED),
    (FIT, ["time,event|210,1|480,1|,1|730,1|900,0"], "--skip-incomplete", LIFE),
    # A plan of one's own.
    (f"{LOTS} --plan c.csv", [BOLT, DEMAND, "period,bolt,note|1,90,7|2,0,7|3,0,7"], "--ignore note", 210),
    (f"{WORN} --shape 1 --scale 2 --plan c.csv", [BOLT, "period,bolt|1,5", "period,maintenance|1,"], "--age -> --age 0", 120),
    (f"{WORN} --shape 2 --scale 20 --age 40 --plan c.csv", [BOLT, "period,bolt|1,5", "period,maintenance|1,"], "--tail guarded", 100 + 8.1 + 30),
    (STOPS.replace("--tail guarded", "--plan c.csv"), [*BELT[1:], "after_job,maintain"], "--tail ongoing", 90 * (210 / 120) ** 2 + 6),
]  # fmt: skip

MENTIONS = (
    ", as --where asks",
    ", though --where names it",
    "--out saves them",
    "as --plan keeps them",
)
