"""A job's quantity multiplies the times that are for one piece, and no others."""

import warnings
from functools import partial

import pandas as pd
import pytest

from prodmaint import io

PRESS = dict.fromkeys(
    ("pm_duration", "pm_cost", "repair_duration", "repair_cost", "lateness_cost"), 1
)
BELT = pd.DataFrame(
    {"component": ["belt"], "shape": 2, "scale": 900, "pm_cost_rate": 1, "repair_cost": 9}
)
READERS = [
    partial(io.singlemachine.read, shape=1, scale=1e12, **PRESS),
    partial(io.opportunistic.read, BELT, downtime_cost=1, pm_duration=1),
]


@pytest.fixture(params=READERS, ids=["singlemachine", "opportunistic"])
def read(request):
    """Return the durations of two jobs, and what the reader warned of."""

    def go(columns, **flags):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            problem = request.param(pd.DataFrame({"job": ["A", "B"]} | columns), **flags)
        return [job.duration for job in problem.jobs], " ".join(str(w.message) for w in caught)

    return go


@pytest.mark.parametrize(
    ("columns", "hours"),
    [
        ({"Qty": [10, 4], "duration (h/pc)": [2, 3]}, [20, 12]),
        ({"Stückzahl": [10, 4], "Duration [min pro Stück]": [30, 15]}, [5, 1]),
        ({"Pieces": [10, 4], "duration (h per part)": [2, 3]}, [20, 12]),
        ({"Qty": [500, 50], "duration (h/100 pcs)": [2, 3]}, [10, 1.5]),
        ({"Qty": [500, 50], "duration (h/50 bolts)": [2, 3]}, [20, 3]),
        ({"Qty": [500, 50], "duration (h/100 pcs)": ["1:30", "30 min"]}, [7.5, 0.25]),
        ({"Qty": [24, 6], "duration (h/dozen)": [2, 3]}, [4, 1.5]),
        ({"Qty (1000 pcs)": [3, 0.5], "duration (s/pc)": [6, 72]}, [5, 10]),
        ({"Weight (kg)": [10, 4], "duration (h/kg)": [2, 3]}, [20, 12]),
        ({"Qty": [10, 4], "duration": [30, 3], "unit": ["min/pc", "h"]}, [5, 3]),
        ({"Qty": [10, 4], "duration (h/job)": [2, 3]}, [2, 3]),
    ],
)
def test_a_jobs_time_follows_from_its_titles(read, columns, hours):
    assert read(columns, time_unit="hours") == (hours, "")


@pytest.mark.parametrize(
    ("columns", "flags", "words"),
    [
        ({"duration (h/100 pcs)": [2, 3]}, {}, "per 100 pieces, but how many has each job"),
        ({"duration (h/kg)": [2, 3]}, {}, "per kg, but how many has each job"),
        ({"Qty": [10, 4], "duration (h/pc)": [2, 3]}, {"ignore": "Qty"}, "cannot be ignored"),
        ({"Qty": [10, 4], "Menge": [1, 2], "duration (h/pc)": [2, 3]}, {}, "Say which"),
        ({"Qty (pcs)": [10, 4], "duration (h/kg)": [2, 3]}, {}, "for kg, which 'Qty"),
        ({"Qty": [10, None], "duration (h/pc)": [2, 3]}, {}, "'Qty' is blank"),
        ({"Qty": [10, 4], "duration (pcs/h)": [2, 3]}, {}, "must be a time"),
    ],
)
def test_what_gives_no_jobs_time_is_refused(read, columns, flags, words):
    with pytest.raises(io.TableError, match=words):
        read(columns, **flags)


def test_a_time_for_one_piece_without_a_quantity_is_asked_about(read):
    durations, said = read({"duration (h/pc)": [2, 3]})
    assert durations == [2, 3]
    assert "each job is taken to be one piece" in said


def test_what_could_be_the_quantity_is_offered_as_that_and_never_to_be_ignored(read):
    _, said = read({"Lot": [10, 4], "duration (h/pc)": [2, 3]})
    assert "--column quantity=Lot" in said
    assert "--ignore" not in said


@pytest.mark.parametrize(
    "columns", [{"duration (h/Teil)": [2, 3]}, {"Qty": [10, 4], "duration (h for 12 pcs)": [2, 3]}]
)
def test_a_time_for_something_unknown_is_asked_about_with_no_flag(read, columns):
    _, said = read(columns)
    assert "are taken for a whole job" in said
    assert "--" not in said


def test_a_quantity_beside_plain_times_is_asked_about_and_either_flag_settles_it(read):
    columns = {"Qty": [10, 4], "duration (h)": [2, 3]}
    durations, said = read(columns)
    assert durations == [2, 3]
    assert "For one piece, add --column quantity=Qty. For a whole job, add --ignore Qty" in said
    assert read(columns, column="quantity=Qty") == ([20, 12], "")
    assert read(columns, ignore="Qty") == ([2, 3], "")


def shop(*titles):
    jobs = pd.DataFrame([["A", 10, 2, 3]], columns=["job", *titles])
    return io.flowshop.read(jobs, objective="makespan").jobs[0].times


def test_a_machines_title_needs_no_brackets_to_be_for_one_piece():
    assert shop("Qty", "Cut min/pc", "Bend per piece (min)") == (20, 30)
    assert shop("Qty", "cut_min_per_pc", "Oven (min/batch)") == (20, 3)
    assert shop("Ore/Ton", "Press L/D", "Mill pro 5 t") == (10, 2, 3)


def test_a_doubtful_machine_beside_times_for_one_piece_is_offered_as_the_quantity():
    with pytest.raises(io.TableError, match=r"--column quantity=Batch\.$"):
        shop("Batch", "Cut (min/pc)", "Bend (min/pc)")
