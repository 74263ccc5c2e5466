"""The shape of a table: its header, its names, and its wide and long forms."""

import csv
import itertools
import warnings

import numpy as np
import pandas as pd
import pytest

from prodmaint import flowshop, instances, io
from prodmaint._reader import notes_of
from prodmaint.io import TableError

pytestmark = pytest.mark.filterwarnings("ignore::prodmaint.io.TableWarning")

ITEMS = "item,setup_cost,holding_cost|bolt,100,1|nut,50,1"
DEMAND = "item,1,2,3|bolt,20,0,30|nut,10,10,10"
DAYS = ["2023-01-05", "2023-01-26", "2023-02-25", "2023-04-28"]
LINE = "machine,shape,scale,threshold,pm_duration,pm_cost,replacement_duration,replacement_cost"


@pytest.fixture
def saved(tmp_path):
    """Save a table in which | ends a row."""
    numbers = itertools.count()

    def save(text):
        path = tmp_path / f"{next(numbers)}.csv"
        path.write_text(text.replace("|", "\n"), encoding="utf-8")
        return path

    return save


@pytest.fixture
def shop(saved):
    return lambda text, **flags: io.flowshop.read(saved(text), **{"objective": "makespan"} | flags)


@pytest.fixture
def lots(saved):
    return lambda demand=DEMAND, **flags: io.lotsizing.read(
        saved(ITEMS), saved(demand), capacity=500, **flags
    )


def times(problem):
    return {job.name: list(job.times) for job in problem.jobs}


def said(made):
    return " ".join(notes_of(made).reading + notes_of(made).questions)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (",Logged,Kind", "{0},{1},failed"),
        (",,Logged,Kind", "{0},{0},{1},failed"),
        ("Logged,Kind,", "{1},failed,7"),
        ("Kind,Logged,", "failed,{1},{0}"),
        (",Logged,Kind|-,,", "{0},{1},failed"),
        ("Log|Made,2024-01-01||,Logged,Kind", "{0},{1},failed"),
    ],
)
def test_a_known_word_does_not_make_a_row_of_data_the_header(saved, header, row):
    rows = [row.format(*pair) for pair in enumerate(DAYS)]
    records = io.records.read(saved("|".join([header, *rows])))
    assert records["date"].dt.strftime("%Y-%m-%d").tolist() == DAYS
    assert ("2 rows above the header" in records.attrs["reading"][0]) == header.startswith("Log|")


def test_a_job_that_is_called_job_is_no_header(shop):
    with pytest.raises(TableError, match=r"row 1: .*found: 'Order', 'Saw', 'Mill'"):
        shop("Order,Saw,Mill|A,1,30|job,2,10|C,3,3")


def test_a_table_without_titles_is_refused(saved, shop, lots):
    for read, text in [
        (lambda text: io.records.read(saved(text)), "|".join(f"{day},failed" for day in DAYS)),
        (shop, "3,7,2|6,1,4|4,5,8"),
        (shop, "A,3,7|B,6,1"),
        (lots, "bolt,20,0,30|nut,10,10,10"),
        (lots, "1,20,10|2,0,10"),
    ]:
        with pytest.raises(TableError, match=r"row 1: .*put a row of titles above it"):
            read(text)


@pytest.mark.parametrize("corner", ["item", "Widget", ""])
def test_numbers_below_a_heading_can_still_be_the_titles(lots, corner):
    problem = lots(f"Plan,North|{corner},51,52,1|bolt,20,0,30|nut,10,10,10")
    assert [item.demand for item in problem.items] == [(20, 0, 30), (10, 10, 10)]


@pytest.mark.parametrize("units", [",h,min", "-,[h],[min]", "Unit,(hours),in minutes"])
def test_a_row_of_units_belongs_to_the_titles(shop, units):
    problem = shop(f"job,Saw,Mill|{units}|A,1,30|B,2,10", time_unit="minutes")
    assert times(problem) == {"A": [60, 30], "B": [120, 10]}
    assert "row 2 as the units" in said(problem) and not notes_of(problem).questions


def test_a_row_of_units_is_told_from_a_faulty_row_and_checked_against_the_titles(shop, lots):
    with pytest.raises(TableError, match="row 2: column 'Saw' is 'two hours'"):
        shop("job,Saw|A,two hours|B,2")
    with pytest.raises(TableError, match="names another unit than row 2"):
        shop("job,Saw (h)|,min|B,2")
    assert "If 'A' is a name" in said(shop("job,Saw|A,h|B,2"))
    assert lots("period,bolt,nut|,pcs,kg|1,20,10").items[0].demand == (20,)


def test_a_row_of_units_does_not_take_the_place_of_unknown_titles(saved, shop):
    assert times(shop("Saw,Mill|h,min|1,30", time_unit="minutes")) == {"1": [60, 30]}
    turned = shop("Stage,A,B|,h,min|Saw,1,30|Mill,2,5", jobs_as="columns", time_unit="minutes")
    assert times(turned) == {"A": [60, 120], "B": [30, 5]}
    named = ["event=Broke", "time=Wear"]
    records = io.records.read(saved("Wear,Broke|hours,|210,1|900,0"), column=named)
    assert records["event"].tolist() == ["failed", "censored"]
    assert (records["time"].tolist(), records.attrs["time_unit"]) == ([210, 900], "hours")
    assert (
        len(io.records.read(saved("date,event|yyyy-mm-dd,|2023-01-05,failed|2023-02-05,failed")))
        == 2
    )


def test_rows_without_names_are_numbered(saved, shop, lots):
    problem = shop("Saw,Mill|1,7|2,1|3,5|4,2")
    assert times(problem) == {"1": [1, 7], "2": [2, 1], "3": [3, 5], "4": [4, 2]}
    assert "numbered from 1" in said(problem) and "--column job" not in said(problem)
    assert times(shop("J1,J2|1,7|2,1", jobs_as="columns")) == {"J1": [1, 2], "J2": [7, 1]}
    assert lots("nut,bolt|10,20|10,0").items[0].demand == (20, 0)
    parts = saved("shape,scale,pm_cost_rate,repair_cost|2,120,5,90|2,100,5,90")
    plant = io.opportunistic.read(parts, saved("duration|60"), downtime_cost=1, pm_duration=1)
    assert [part.name for part in plant.plant.components] == ["1", "2"]


@pytest.mark.parametrize("title", ["Nr", "Auftrag", "Job ID"])
def test_the_numbers_of_the_jobs_do_not_become_a_machine(shop, title):
    with pytest.raises(TableError, match=f'--column "?job={title}'):
        shop(f"{title},Saw,Mill|7,7,2|4,1,4")


def test_faulty_names_are_not_passed_over_for_numbers(shop):
    with pytest.raises(TableError, match="--column job=Ref"):
        shop("Ref,Saw|A,7|A,1|,2")


def test_one_suggestion_settles_all_unclear_columns(saved):
    extra = [f"x{letter}" for letter in "abcdefghijkl"]
    items = saved("item,setup_cost,holding_cost,Nr|bolt,100,1,7")
    demand = saved(f"period,bolt,{','.join(extra)}|1,20{',1' * len(extra)}")
    with pytest.raises(TableError) as error:
        io.lotsizing.read(items, demand, capacity=50)
    ignored = error.value.faults[-1].removesuffix(".").split(" --ignore ")[1:]
    assert sorted(ignored) == ["Nr", *extra]
    assert not notes_of(io.lotsizing.read(items, demand, capacity=50, ignore=ignored)).questions


@pytest.mark.parametrize("seed", range(12))
def test_a_shop_is_the_same_in_all_three_forms(seed):
    random = np.random.default_rng(seed)
    machines = list(random.permutation(["Saw", "Mill", "Paint", "Dry"])[: random.integers(2, 5)])
    wide = pd.DataFrame({"job": [f"N{j}" for j in random.permutation(random.integers(2, 6))]})
    for column in [*machines, "due", "unit_cost", "unit_value", "tardiness_cost"]:
        wide[column] = random.integers(11, 40, len(wide))
    of_jobs = [column for column in wide if column not in machines]
    long = wide.melt(of_jobs, var_name="machine", value_name="duration")
    if seed % 2:
        long = long.assign(step=long["machine"].map(machines.index)).sample(frac=1, random_state=0)
    if seed % 3:
        long[of_jobs[1:]] = long[of_jobs[1:]].mask(long["machine"] != machines[-1], axis="index")

    expected = io.flowshop.read(wide)
    for table, form in (long, "operations"), (wide.set_index("job").T.reset_index(), "columns"):
        problem = io.flowshop.read(table, jobs_as=form)
        assert problem.machines == expected.machines
        assert set(problem.jobs) == set(expected.jobs)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("X,Saw,3,9|X,Mill,7,9|Y,Saw,6,9", "row 4: job 'Y' has no row for machine 'Mill'"),
        ("X,Saw,3,9|X,Saw,7,9", "row 3: job 'X' is on machine 'Saw' in row 2 too"),
        ("X,Saw,3,9|X,Mill,7,9|Y,Mill,1,9|Y,Saw,6,9", "row 4: job 'Y' goes to Mill and Saw"),
        ("X,Saw,3,9|X,Mill,7,8", "row 3: due is '8', but '9' in an earlier row of job 'X'"),
        ("X,Saw,3,9|X,,7,9", "row 3: machine is blank"),
        ("X,Saw,3,9|X,Mill,-7,9", "row 3: duration is -7"),
    ],
)
def test_operations_that_make_no_flow_shop_are_refused_with_their_row(shop, rows, message):
    with pytest.raises(TableError, match=message):
        shop(f"job,machine,duration,due|{rows}", jobs_as="operations")


def test_operations_are_held_against_the_table_of_machines(saved, shop):
    line = saved(f"{LINE}|Saw,2,90,0.7,1,1,1,1|Mill,2,90,0.7,1,1,1,1")
    problem = shop("job,Where,Hours|X,mill,7|X,saw,3", machines=line, jobs_as="operations")
    assert [machine.name for machine in problem.machines] == ["Mill", "Saw"]
    assert "not as their own table lists them" in said(problem)
    with pytest.raises(TableError, match="row 3: machine 'Oven' is not in"):
        shop("job,machine,duration|X,Saw,7|X,Oven,3", machines=line, jobs_as="operations")


@pytest.mark.parametrize(
    ("form", "text"),
    [
        ("rows", "job,Qty,Cut (min/pc),Bend (min/pc)|A,100,2,1|B,20,5,6"),
        ("rows", "job,Qty,Cut,Bend|,pcs,min/pc,min/pc|A,100,2,1|B,20,5,6"),
        ("columns", "machine,A,B|Qty,100,20|Cut (min/pc),2,5|Bend (min/pc),1,6"),
        ("operations", "job,machine,Qty,Run (min/pc)|A,Cut,100,2|A,Bend,,1|B,Cut,20,5|B,Bend,20,6"),
    ],
)
def test_a_quantity_multiplies_the_times_for_one_piece(shop, form, text):
    assert times(shop(text, jobs_as=form)) == {"A": [200, 100], "B": [100, 120]}


@pytest.mark.parametrize(
    "plan",
    [
        "period,maintenance,bolt,nut|1,PM,20,30|2,,0,0|3,PM,30,0",
        "period,maintenance,bolt,nut|0,PM,20,30|1,,0,0|2,PM,30,0",
        "maintenance,bolt,nut|PM,20,30|,0,0|PM,30,0",
        "item,1,2,3|bolt,20,0,30|nut,30,0,0|maintenance,PM,,PM",
        ",2,0,1|PM,x,x,|nut,,30,|bolt,30,20,",
        "item,period,lot,PM|bolt,1,20,x|bolt,3,30,|nut,1,10,|nut,1,20,|,3,,x",
    ],
)
def test_a_plan_of_lots_has_the_same_cost_in_every_form(saved, lots, plan):
    problem = lots(shape=2, scale=5, pm_cost=30, repair_cost=40)
    setups, holding, pms, repairs = 2 * 100 + 50, 20 + 10, 2 * 30, 40 * (2**2 + 1**2) / 5**2
    cost = io.read_plan(saved(plan), problem).objective
    assert cost == pytest.approx(setups + holding + pms + repairs)


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ("item,1,2|bolt,50,0|nut,30,0", "there is no column for period '3'"),
        ("item,1,2,3|bolt,50,0,0", "there is no row for item 'nut'"),
        ("item,period,qty|bolt,1,50|,1,30", "row 3: item is blank"),
        ("item,period,qty|bolt,0,50|nut,0,30", "it counts the periods from 0"),
    ],
)
def test_a_plan_of_lots_with_a_gap_is_refused(saved, lots, plan, message):
    with pytest.raises(TableError, match=message):
        io.read_plan(saved(plan), lots())


@pytest.mark.parametrize("first", [0, 1])
def test_a_plan_that_counts_the_jobs_is_scored_as_that_order(first):
    name, order = "flowshop-20x5-a", np.random.default_rng(0).permutation(20)
    named = flowshop.evaluate(instances.get(name).problem(), [f"J{place + 1}" for place in order])
    with pytest.warns(io.TableWarning, match=f"counts the jobs from {first}"):
        scores = instances.score({name: pd.DataFrame({"job": order + first})}).scores
    assert [score.objective for score in scores if score.status == "scored"] == [named.objective]


@pytest.mark.parametrize(("names", "plan"), [("J2 J1 J3", "1|3|2"), ("1 2 3", "0|2"), ("A B", "0")])
def test_numbers_that_could_mean_other_jobs_are_refused_in_one_line(saved, shop, names, plan):
    problem = shop("job,M|" + "|".join(f"{name},1" for name in names.split()))
    with pytest.raises(TableError, match="it counts the jobs from") as error:
        io.read_plan(saved(f"job|{plan}"), problem)
    assert len(error.value.faults) == 1


def test_names_that_look_escaped_come_back_from_a_saved_plan(cli, tmp_path):
    names = ["Pump_x000D_A", "_x0041_", "A", "&amp;", "&", "_x005F_", "_x005F_x000A_", "ax005F_b"]
    with (tmp_path / "jobs.csv").open("w", newline="") as file:
        csv.writer(file).writerows([["job", "M"], *([name, 1] for name in names)])
    flags = "--objective", "makespan", "--sequence", ",".join(names), "--out", tmp_path / "out"
    assert cli("flowshop", tmp_path / "jobs.csv", *flags).returncode == 0
    problem = io.flowshop.read(tmp_path / "jobs.csv", objective="makespan")
    for plan in ("plan.xlsx", "plan.csv"):
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            assert list(io.read_plan(tmp_path / "out" / plan, problem).plan.sequence) == names


@pytest.mark.parametrize(
    "demand",
    [
        "year,month,item,qty|2026,2,bolt,30|2025,12,bolt,20|2026,1,nut,10",
        "item,month,year,qty|bolt,Feb,2026,30|bolt,Dec,2025,20|nut,Jan,2026,10",
        "Jahr,Woche,bolt,nut|2025,52,20,0|2026,1,0,10|2026,2,30,0",
        "year,quarter,bolt,nut|2025,4,20,0|2026,1,0,10|2026,2,30,0",
    ],
)
def test_a_period_may_have_its_year_in_a_column_of_its_own(lots, demand):
    assert [list(item.demand) for item in lots(demand).items] == [[20, 0, 30], [0, 10, 0]]


def test_items_that_recur_are_order_lines_whatever_the_titles(lots):
    demand = "t,product,d|0,bolt,20|2,bolt,30|0,nut,5|1,nut,10"
    with pytest.raises(TableError, match="--column period=TITLE --column quantity=TITLE"):
        lots(demand)
    found = lots(demand, column={"period": "t", "quantity": "d"})
    assert [list(item.demand) for item in found.items] == [[20, 0, 30], [5, 10, 0]]


@pytest.mark.parametrize("unit", ["UPH", "jph"])
def test_pieces_an_hour_are_no_time(shop, unit):
    with pytest.raises(TableError, match="must be a time"):
        shop(f"job,Saw ({unit}),Mill ({unit})|A,50,20|B,30,60")


def test_a_cycle_time_is_in_seconds_and_may_be_for_one_piece(shop):
    table = "job,machine,pieces,Cycle time (s)|A,Saw,100,36|B,Saw,200,9"
    notes = notes_of(shop(table, jobs_as="operations"))
    assert notes.time_unit == "seconds"
    assert "--column quantity=pieces" in notes.questions[0]
