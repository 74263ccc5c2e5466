"""Periods, dates and shifts."""

# ruff: noqa: E501 (A case reads best on one line.)

from tests.cli.suggestions import BOLT, FIT, LOTS

LATE = "flowshop a.csv --start 2026-03-02"  # A Monday.
ORDER = "job,M,due,unit_cost,unit_value,tardiness_cost|A,60,{},0,0,1"

CASES = [
    (LOTS, [BOLT, "item,date,qty|bolt,2026-01-05,1|bolt,2026-01-13,3"], "--period day, week -> --period week", 103),
    (LOTS, [BOLT, "item,date,qty|bolt,2026-01-05,1|bolt,2026-01-06,3"], "--period day, week -> --period week", 100),
    (LOTS, [BOLT, "period,bolt|2026-01-05,1|2026-01-12,1|2026-01-26,1"], "--period day, week -> --period week", 104),
    (f"{LOTS} --period month", [BOLT, "period,bolt|01/02/2026,1|01/03/2026,3"], "--date-order dmy", 103),
    (LOTS, [BOLT, "period,bolt|02/02/2026,10|01/03/2026,50|03/01/2026,30"], "--date-order -> --date-order dmy", 210),
    (LOTS, [BOLT, "period,bolt|01/02/2026,1|02/01/2026,3"], "--date-order -> --date-order dmy", 101),
    (FIT, ["date|01.01.2020|07.02.2020|09.03.2021"], "--date-order mdy", (FIT, "date|2020-01-01|2020-07-02|2021-09-03")),
    (FIT, ["date|01/01/2020|07/02/2020|09/03/2021"], "--date-order dmy", (FIT, "date|2020-01-01|2020-02-07|2021-03-09")),
    ("flowshop a.csv", ["job,M,due,unit_cost,unit_value,tardiness_cost|A,30,2026-01-05,0,0,1"], "--start DATE -> --start 2026-01-05", -6),
    (f"{LATE} --time-zone Etc/GMT+3", [ORDER.format("2026-03-02 12:00Z")], "--time-zone UTC+3", 15 - 60),
    (LATE, [ORDER.format("2026-03-02 12:00+09:00")], "--time-zone NAME -> --time-zone UTC", 3 - 60),
]  # fmt: skip

# These ask to rewrite --shifts, where a further one would add up. test_dates.py follows them.
MENTIONS = ["write --shifts with am and pm", "give only --shifts"]
# test_advance.py follows these.
MENTIONS += ["Fit again with --until at the start", "with --out to save the plan"]
