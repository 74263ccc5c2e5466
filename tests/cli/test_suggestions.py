"""Every flag that a message suggests is applied, and must give the answer of a clean table."""

import json

import pytest

from tests.cli.advice_sites import sites
from tests.cli.suggestions import STOPS, dates, models, records, tables, units
from tests.cli.test_fit import LOG
from tests.cli.values import value
from tests.common import cases, models_with

SUBJECTS = tables, units, dates, records, models
CASES = [case for subject in SUBJECTS for case in subject.CASES]
CASES += [
    (command.line, command.tables, flags, right)
    for model in models_with("suggestions")
    for command, flags, right in cases(model).suggestions
]
MENTIONS = [words for subject in SUBJECTS for words in getattr(subject, "MENTIONS", ())]
MENTIONS += [words for model in models_with("mentions") for words in cases(model).mentions]


@pytest.fixture
def typed(run):
    def go(command, *tables):
        return run(
            command, **{n: t.replace("|", "\n") for n, t in zip("abc", tables, strict=False)}
        )

    return go


@pytest.mark.parametrize(("command", "tables", "flags", "right"), CASES, ids=[c[2] for c in CASES])
def test_a_suggested_flag_gives_the_right_answer(typed, command, tables, flags, right):
    shown, _, chosen = flags.partition(" -> ")
    done = typed(command, *tables)
    assert shown in done.stdout + done.stderr
    found = value(typed(f"{command} {chosen or shown} --json", *tables))
    if isinstance(right, tuple) and isinstance(right[0], str):
        right = value(typed(f"{right[0]} --json", *right[1:]))
    assert found == pytest.approx(right, rel=1e-4)


def test_calendar_time_becomes_running_time_by_the_flag_that_the_answer_names(typed):
    def plan(flags):
        assert typed(f"fit a.csv --out fitted --force {flags}", LOG).returncode == 0
        costs = "component,pm_cost_rate,repair_cost|P1,1e6,1|P2,1e6,1|P3,1e6,1"
        command = STOPS.replace("a.csv", "fitted/ages.csv --costs a.csv --time-unit hours --json")
        return typed(command, costs, "job,duration|A,10")

    # P2 last failed 128 days before the log ends.
    assert "fit again with --hours-per-week" in (done := plan("")).stderr
    assert json.loads(done.stdout)["plan"]["final_ages"]["P2"] == 3082.0
    assert "running hours" not in (done := plan("--hours-per-week 84")).stderr
    assert json.loads(done.stdout)["plan"]["final_ages"]["P2"] == 1546.0


@pytest.mark.slow
def test_every_message_that_names_a_flag_is_among_the_cases(typed):
    runs = [typed(command, *tables) for command, tables, _, _ in CASES]
    said = "".join(done.stdout + done.stderr for done in runs)
    found = dict(sites())
    assert len(found) > 70
    tried = {site for site, words in found.items() if words in said}
    rest = {site: found[site] for site in found.keys() - tried}
    excused = (*MENTIONS, "fit again with --hours-per-week")  # That one has the test above.
    assert {s: words for s, words in rest.items() if not any(m in words for m in excused)} == {}
