"""A unit in a title is converted or refused, and never thrown away."""

import math
import warnings

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from prodmaint import ProdmaintError, io
from prodmaint._reader import units

pytestmark = pytest.mark.filterwarnings("ignore::prodmaint.io.TableWarning")

PRESS = dict.fromkeys(
    ("pm_duration", "pm_cost", "repair_duration", "repair_cost", "lateness_cost"), 1
)
MINUTES = {
    **dict.fromkeys(["min", "Min.", "mins", "Minuten", "minutes", "мин"], 1),
    **dict.fromkeys(["h", "H", "hr", "Std.", "hours", "operating hours", "heures", "h:mm"], 60),
    **dict.fromkeys(["d", "Tage", "days", "días", "дней", "calendar days"], 1440),
    **{"s": 1 / 60, "sec": 1 / 60, "weeks": 10080, "1000 h": 6e4, "kh": 6e4, "10³ h": 6e4},
    **{"15 min": 15, "x1,000 hours": 6e4, "years": 525600},
}
FORMS = ["duration ({})", "Duration [{}]", "DURATION（{}）", "duration (in {})", "duration({})"]  # noqa: RUF001
PIECES = [
    *MINUTES,
    *[
        "/",
        "/",
        "per",
        "%",
        "EUR",
        "$",
        "k",
        "1000",
        "100",
        "0",
        "1e9",
        "unit",
        "kg",
        "year",
        "(",
        ")",
        "[",
        "]",
        ",",
        ".",
        "²",
        "of",
        "in",
        "-",
        "_",
        "dozen",
        "cycles",
    ],
]
NOISE = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=7).map(" ".join)


def duration(title, cell=2, **flags):
    jobs = pd.DataFrame({"job": ["A"], title: [cell]})
    return io.singlemachine.read(jobs, shape=1, scale=1e12, **PRESS, **flags).jobs[0].duration


def holding(title, cell=52, periods="week", **others):
    items = {"item": ["bolt"], "setup_cost": [1], "unit_cost": [200], title: [cell]} | others
    demand = pd.DataFrame({periods: [1, 2], "bolt": [1, 1]})
    return io.lotsizing.read(pd.DataFrame(items), demand, capacity=9).items[0].holding_cost


def times(*titles, **flags):
    jobs = pd.DataFrame([["A", *[2] * len(titles)]], columns=["job", *titles])
    return list(io.flowshop.read(jobs, objective="makespan", **flags).jobs[0].times)


@pytest.mark.parametrize("form", FORMS)
def test_each_spelling_of_a_time_is_converted(form):
    found = {unit: duration(form.format(unit), time_unit="minutes") / 2 for unit in MINUTES}
    assert found == pytest.approx(MINUTES)


@pytest.mark.parametrize(
    "title", ["duration_h", "Duration in hours", "DurationHours", "Dauer, Std", "Hour(s)"]
)
def test_a_unit_needs_no_brackets(title):
    assert duration(title, column={"duration": title}, time_unit="minutes") == 120


def test_a_cell_with_a_unit_of_its_own_is_not_converted_twice():
    assert duration("duration (h)", "90 min", time_unit="minutes") == 90
    assert duration("duration (mm:ss)", "1:30", time_unit="minutes") == 1.5


def test_a_column_of_units_holds_for_its_row():
    jobs = pd.DataFrame({"job": ["A", "B"], "duration": [2, 30], "unit": ["h", "min"]})
    read = io.singlemachine.read
    with pytest.raises(io.TableError, match="add --time-unit"):
        read(jobs, shape=1, scale=1e9, **PRESS)
    problem = read(jobs, shape=1, scale=1e9, time_unit="hours", **PRESS)
    assert [job.duration for job in problem.jobs] == [2, 0.5]


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("holding_cost (EUR/unit/year)", 1),
        ("Holding cost (€ per piece and year)", 1),
        ("Holding cost (% p.a.)", 2),
        ("Holding cost (% of unit cost per year)", 2),
        ("Holding cost (EUR/100 pcs/week)", 0.52),
        ("Holding cost (EUR/Stück/Monat)", 12),
        ("Holding cost ($ per day)", 364),
        ("Holding cost (EUR per period)", 52),
        ("Holding cost (SEK)", 52),
    ],
)
def test_a_holding_cost_becomes_that_of_one_unit_and_period(title, expected):
    assert holding(title) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("read", "words"),
    [
        (lambda: holding("Holding cost (%)"), "does not say for how long"),
        (lambda: holding("Holding cost (% per year)", periods="period"), "--period week"),
        (lambda: holding("Holding cost (kEUR)"), "is in 1000 EUR"),
        (lambda: holding("Holding cost (cents)"), "Give them one unit"),
        (lambda: holding("Holding cost (h)"), "does not fit"),
        (lambda: holding("Holding cost (EUR/kg)", **{"stock (t)": [1]}), "Give them one unit"),
        (lambda: holding("holding_cost", **{"unit_time (pcs/h)": [60]}), "unit_time \\(pcs/h\\)"),
        (lambda: duration("duration (cycles)", time_unit="hours"), "cannot be turned into hours"),
        (lambda: duration("duration (working days)", time_unit="hours"), "cannot be turned"),
        (lambda: duration("duration (%)"), "must be a time"),
        (lambda: times("Saw (h)", "Drill (shifts)"), "Give them one unit"),
        (lambda: times("Saw (h)", "Drill (pcs/h)"), "does not fit"),
    ],
)
def test_what_cannot_be_converted_is_refused(read, words):
    with pytest.raises(io.TableError, match=words):
        read()


@pytest.mark.parametrize(
    "titles",
    [
        ["Press (A)", "Press (D)", "Press (H)"],
        ["oven (a)", "oven (d)"],
        ["machine_g", "machine_h"],
        ["Press (200 t)", "Mill (3D)", "Oven (24 h)", "Lathe (2)"],
        ["First", "Second", "Day", "Line S", "Crush ore", "Mill MS"],
    ],
)
def test_a_machines_name_is_no_unit(titles):
    assert times(*titles, time_unit="minutes") == [2] * len(titles)


def test_a_rate_follows_the_unit_of_time():
    parts = {"component": ["a"], "shape": [2], "scale (h)": [9], "pm_cost_rate (EUR/h)": [120]}
    parts = pd.DataFrame(parts | {"repair_cost (EUR/repair)": [5]})
    jobs = pd.DataFrame({"job": ["A"], "duration (min)": [5]})
    costs = {"downtime_cost": 1, "pm_duration": 1}
    (part,) = io.opportunistic.read(parts, jobs, time_unit="minutes", **costs).plant.components
    assert (part.lifetime.scale, part.pm_cost_rate, part.repair_cost) == (540, 2, 5)
    dollars = parts.rename(columns={"repair_cost (EUR/repair)": "repair_cost (USD)"})
    with pytest.raises(io.TableError, match=r"in EUR and .* in USD"):
        io.opportunistic.read(dollars, jobs, time_unit="minutes", **costs)


@settings(max_examples=10 * settings.default.max_examples)
@given(NOISE)
def test_any_text_is_a_finite_unit_or_none(text):
    for found in units.parse(text), units.of_title(text), units.of_title(f"a ({text})", True):
        assert found is None or all(0 < unit.factor < math.inf for unit in (found.top, *found.per))


@given(NOISE, st.sampled_from([None, "hours"]))
def test_any_unit_gives_a_number_or_a_plain_error(text, unit):
    for read in (
        lambda: duration(f"duration ({text})", time_unit=unit),
        lambda: holding(f"holding_cost [{text}]"),
        lambda: times("Saw (h)", f"Drill ({text})", time_unit=unit)[0],
    ):
        try:
            assert 0 < read() < math.inf
        except ProdmaintError as error:
            assert str(error)


@given(st.text("bcfgkqvxz", min_size=3, max_size=9))
def test_an_unknown_unit_beside_a_known_one_is_asked_about(word):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        times("Saw (h)", f"Drill ({word})")
    assert units.parse(word) or "names no unit of time that is known" in str(caught[-1].message)
