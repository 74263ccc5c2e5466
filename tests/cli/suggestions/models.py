"""What a model cannot see, and what real failures do."""

# ruff: noqa: E501 (A case reads best on one line.)

from tests.cli.suggestions import BOLT, JOBS, PARTS, PRESS, SHOP, STOPS, WORN

CASES = [
    # Real failures.
    (f"{WORN} --shape 1 --scale 1 --repair-capacity 20 --simulate", [BOLT, "period,bolt|1,40|2,35"], "--service 0.95", 200 + 30 + 80),
    (f"{PRESS} --shape 1 --scale 99 --simulate", [JOBS], "--due TIME -> --due 500", (f"{PRESS} --shape 1 --scale 99", JOBS)),
    (f"{SHOP} --machines b.csv", ["job,M|X,4", "machine,shape,scale,threshold,pm_duration,pm_cost,replacement_duration,replacement_cost,repair_duration|M,1,9,0.5,1,1,1,1,3"], "--simulate", 4),
    # What a model cannot see.
    (f"{WORN} --shape 2 --scale 20 --age 40 --capacity 999", [BOLT, "period,bolt|1,5"], "--tail guarded", 130 + 2 * (30 * 40 / 400) ** 0.5),
    (f"{WORN} --shape 1 --scale 2", [BOLT, "period,bolt|1,5"], "--age -> --age 0", 120),
    (STOPS.replace(" --tail guarded", ""), [f"{PARTS}|belt,2,20,5,90", JOBS], "--tail ongoing", 3 * 6 + 90 * (60**2 + 70**2 + 80**2) / 20**2),
]  # fmt: skip
