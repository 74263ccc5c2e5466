"""Failure records."""

# ruff: noqa: E501 (A case reads best on one line.)

import math
from datetime import date
from itertools import pairwise
from statistics import NormalDist

from tests.cli.suggestions import ALL_FAILED, FIT, LIFE
from tests.cli.test_fit import LOG

CLEAN_LOG = FIT, LOG
LIVES = "{}|2020-01-01,2020-07-29|2020-01-01,2021-04-25|2020-01-01,2021-12-31|2020-01-01,"
LIVES_END = "--until 2022-06-19"
GAPS = "2020-01-01{0}|2020-07-29{0}|2021-11-21{0}|2023-11-21{0}"  # 210, 480 and 730 days apart.
SKEWED = "|".join(f"{math.exp(NormalDist().inv_cdf((n + 0.5) / 600)):.5f}" for n in range(600))
# Three units get work every quarter. Only from 2021 on is it recorded as a failure.
WORK = [
    [date(2018 + q // 4, 3 * (q % 4) + 1, 1 + 2 * unit + q % 3) for q in range(20)]
    for unit in range(3)
]
QUIET = "unit,date,event|" + "|".join(
    f"U{unit},{day},{'PM' if day.year < 2021 else 'failed'}"
    for unit, days in enumerate(WORK)
    for day in days
)
QUIET_BY_AGE = "entry,time,event|" + "|".join(
    f"{max((date(2021, 1, 1) - born).days, 0)},{(end - born).days},{'F' if n < 8 else 'S'}"
    for days in WORK
    for n, (born, end) in enumerate(pairwise([*days[11:], WORK[2][-1]]))
)

CASES = [
    # Failure records by age.
    (FIT, ["hours,miles|210,1|480,2|730,4"], "--column time=hours", ALL_FAILED),
    (FIT, ["time,c|210,0|480,0|730,0|900,1"], "--column event=c -> --column event=c --word 0=failed --word 1=censored", LIFE),
    (f"{FIT} --column event=c", ["time,c|210,0|480,0|730,0|900,1"], "--word 0=failed --word 1=censored", LIFE),
    (f"{FIT} --column event=x", ["time,x|210,0|480,0|730,0|900,1"], "--word 0=failed --word 1=censored", LIFE),
    (FIT, ["time,failure_date,censored|210,2020-01-01,no|480,2020-01-02,no|730,2020-01-03,no|900,,yes"], "--column event=censored. If no is a failure, add --word no=failed --word yes=censored -> --column event=censored --word no=failed --word yes=censored", LIFE),
    (FIT, ["time,failure_date|210,2020-01-01|480,|730,2020-01-03"], "--ignore failure_date", ALL_FAILED),
    (FIT, ["time,event|210,kaputt|480,F|730,F|900,S"], "--word kaputt=failed", LIFE),
    (FIT, ["time,event|210,F|480,F|730,F|900,"], "--word =censored", LIFE),
    (FIT, ["time,mode|210,a|480,a|730,a|900,"], "--word =censored", LIFE),
    (FIT, ["time,event,mode|210,F,a|480,F,a|730,F,a|900,S,a|9,F,b|99,F,b"], "--column component=mode", LIFE),
    (FIT, ["start,end|0,210|0,480|0,730"], "--layout ages --column entry=start --column time=end", ALL_FAILED),
    (FIT, ["start,end,event|0,210,F|0,480,F|300,730,F|900,950,S"], "--layout ages --column entry=start --column time=end", (FIT, "entry,time,event|0,210,F|0,480,F|300,730,F|900,950,S")),
    (FIT, ["unit,time,event|A,100,F|A,260,F|A,330,F|B,150,F|B,300,F|B,420,S"], "--layout ages --repeated", (1.6463, 215.936)),
    (f"{FIT} --merge-within 2", ["unit,time,event|A,100,F|A,101,F|A,260,F|A,330,F|B,150,F|B,300,F|B,420,S"], "--repeated", (1.6463, 215.936)),
    (FIT, [f"time|{SKEWED}"], "--lifetime best", (f"{FIT} --lifetime lognormal", f"time|{SKEWED}")),
    (FIT, ["unit,time|" + "|".join(["a,210|a,480|a,730"] * 3 + ["b,21|b,48|b,73"] * 3)], "--by-unit", ALL_FAILED),
    (f"{FIT} --by-unit", ["time,Nr|210,7|480,7|730,7"], "--column unit=TITLE -> --column unit=Nr", ALL_FAILED),
    # Dated records.
    (FIT, ["date,Duration (min)|" + GAPS.format(",45")], "--layout log", ALL_FAILED),
    (FIT, ["asset,date,hours|a,2020-01-01,210|b,2020-01-01,480|c,2021-01-01,730"], "--layout ages", ALL_FAILED),
    (FIT, [LOG.replace("asset", "pump")], "--column unit=pump", CLEAN_LOG),
    (f"{FIT} --renewals b.csv", ["unit,date|" + "|".join(f"7,{d}" for d in GAPS.format("").split("|")[1:]), "date,Nr|2020-01-01,7|2023-11-21,8|2023-11-21,9"], "--column unit=TITLE -> --column unit=Nr", ALL_FAILED),
    (FIT, [LOG + "|P2,2023-10-01,removed"], "--word WORD=ignored -> --word removed=ignored", CLEAN_LOG),
    (FIT, [LOG + "|P2,2023-09-13,failure|P1,2023-06-03,failure"], "--merge-within 1", CLEAN_LOG),
    (FIT, [LOG], "--until DATE -> --until 2024-06-30", (4.5454, 223.009)),
    (FIT, ["date,event|2020-01-01,PM|2020-04-10,failed|2020-09-17,failed|2020-11-26,failed"], "--repeated", (f"{FIT} --repeated", "unit,time|A,100|A,260|A,330")),
    (FIT, [QUIET], "--from 2021-01-01", (FIT, QUIET_BY_AGE)),
    (f"{FIT} {LIVES_END}", [LIVES.format("von,bis")], "--layout lives --column installed=von --column ended=bis", LIFE),
    (FIT, [LIVES.format("installed,ended")], f"--until DATE -> {LIVES_END}", LIFE),
    # Declared layouts.
    (FIT, ["unit,time|A,210|A,690|B,730"], "--layout meter", ALL_FAILED),
    (FIT, ["unit,time|A,100|A,210|B,480|C,730"], "--layout readings", ALL_FAILED),
    (FIT, ["a,b|210,900|480,|730,"], "--layout lists --column failures=a --column survivors=b", LIFE),
    (f"{FIT} --layout lists", ["a,b|900,210|,480|,730"], "--column failures=b --column survivors=a", LIFE),
    (FIT, ["a,b|5,10|220,300|780,800|1530,1531"], "--layout stops --column time=a --column restart=b", ALL_FAILED),
    (f"{FIT} --layout stops", ["date,x|2020-01-01,0|2020-07-29,5|2021-11-26,10|2023-12-06,3"], "--time-unit hours, minutes or days -> --time-unit days", ALL_FAILED),
    (f"{FIT} --layout meter", ["time,Nr|690,a|210,a|730,b"], "--column unit=Nr", ALL_FAILED),
    (f"{FIT} --layout meter", ["time,event|900,removed|1110,F|1590,F|2320,F"], "--word WORD=renewed -> --word removed=renewed", LIFE),
    (FIT, ["time,failure,censored|210,1,0|480,1,0|730,1,0|900,0,1"], "--column event=failure", LIFE),
    (FIT, ["a,210|b,480|c,730"], "--layout NAME -> --layout ages", ALL_FAILED),
    (FIT, ["x|210|480|730"], "--layout NAME -> --layout ages", ALL_FAILED),
    (f"{FIT} --shape 2", ["asset,date,hours|a,2020-01-01,210"], "--layout NAME -> --layout ages", (2, 210)),
]  # fmt: skip

MENTIONS = (
    ". With --layout ",
    " does not apply to this table with --layout ",
    " gives whole lives, so --repeated does not apply.",
    " after --until, and left out",
    "it has a whole life in each row, so",
    ", so --hours-per-week does not apply",
    " is running time, so leave",
    "so --shifts and --closed do not apply",
    "--shifts and --closed avoid that",  # test_fit_by_unit_and_shift.py follows this one.
)
