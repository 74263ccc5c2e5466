"""Shifts, weeks and due dates on the command line, against calendars that were worked by hand."""

import pytest

SHOP, JOBS = "flowshop a.csv --objective makespan", "job,Press\nA,7\nB,6\nC,12\nD,15"


def said(done):
    return " ".join((done.stdout + done.stderr).split())


def test_nine_to_five_is_asked_about_until_it_has_am_and_pm(run):
    for hours, asked in ("9-5", True), ("9am-5pm", False):
        text = said(run(f"{SHOP} --start '2026-03-02 09:00' --shifts 'Mon-Fri {hours}'", a=JOBS))
        assert "ends on Fri 6 Mar 2026 17:00" in text and "40 hours a week" in text
        assert ("write --shifts with am and pm" in text) == asked


def test_the_shifts_that_are_suggested_for_a_short_friday_make_it_short(run):
    command = f"{SHOP} --start '2026-03-05 08:00'"
    both = "--shifts 'Mon-Fri 08:00-17:30' --shifts 'Fri 08:00-12:30'"
    suggested = '--shifts "Mon-Thu 08:00-17:30, Fri 08:00-12:30"'
    assert f"give only {suggested}" in said(run(f"{command} {both}", a=JOBS))
    text = said(run(f"{command} {suggested}"))
    assert "ends on Wed 11 Mar 2026 15:00" in text and "Check:" not in text


@pytest.mark.parametrize("form", ["{0}-W{1}", "KW {1}/{0}", "{0}{1}", "{0}-{1}"])
def test_the_row_with_a_week_that_its_year_lacks_is_named(run, form):
    def plan(year):
        weeks = [(year, 51), (year, 52), (year, 53), (year + 1, "02")]
        rows = "".join(f"\nbolt,{form.format(*week)},20" for week in weeks)
        items = "item,setup_cost,holding_cost\nbolt,100,1"
        return run("lot-sizing a.csv b.csv --capacity 500", a=items, b=f"item,week,quantity{rows}")

    done = plan(2025)
    assert done.returncode == 2 and "b.csv, row 4" in done.stderr
    assert "2025 has no week 53" in said(done) and "51" not in done.stderr
    assert plan(2026).returncode == 0
