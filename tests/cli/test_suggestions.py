"""Every flag that a message suggests is applied, and must give the answer of a clean table."""

import json
import re
import shlex
from itertools import pairwise

import pytest

from prodmaint._reader.conversion import dimension
from tests.cli.advice_sites import sites
from tests.cli.suggestions import STOPS, dates, models, records, tables, units
from tests.cli.test_fit import LOG
from tests.cli.values import value
from tests.common import cases, models_with

FLAG = r"--[a-z-]+"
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


def said(done):
    return done.stdout + done.stderr


def right_value(typed, right):
    """Return a value that was worked out by hand, or that of a command on clean tables."""
    if not is_command(right):
        return pytest.approx(right, rel=1e-4)
    return pytest.approx(value(typed(f"{right[0]} --json", *right[1:])), rel=1e-4)


def is_command(right):
    return isinstance(right, tuple) and isinstance(right[0], str)


def with_other_numbers(table, title):
    """Return a table with other numbers in one column. One without such numbers stays as it is."""
    header, *rows = (line.split(",") for line in table.split("|"))
    if title in header:
        position = header.index(title)
        for row in rows:
            if re.fullmatch(r"[\d.]+", "".join(row[position : position + 1])):
                row[position] = f"{3 * float(row[position]) + 50:g}"
    return "|".join(map(",".join, [header, *rows]))


@pytest.mark.slow
@pytest.mark.parametrize(("command", "tables", "flags", "right"), CASES, ids=[c[2] for c in CASES])
def test_a_suggested_flag_gives_the_right_answer(typed, command, tables, flags, right):
    shown, _, chosen = flags.partition(" -> ")
    message = said(typed(command, *tables))
    suggested = re.search(rf"{re.escape(shown)}(?![\w=-])", message)
    assert suggested, message
    if chosen.startswith(f"{shown} --"):  # The flag leads to a second question.
        message += said(typed(f"{command} {shown}", *tables))
    assert set(re.findall(FLAG, chosen)) <= set(re.findall(FLAG, message))

    followed = f"{command} {chosen or suggested[0]} --json"
    done = typed(followed, *tables)
    assert not re.search(suggested.re, done.stderr), "It asks again."
    found = value(done)
    assert found == right_value(typed, right)

    # The value must rest on a column of amounts that got a role, and on none that was left out.
    for flag, argument in pairwise(shlex.split(chosen or shown)):
        role, _, title = argument.partition("=") if flag == "--column" else ("", "", argument)
        changed = [with_other_numbers(table, title) for table in tables]
        if changed == list(tables):
            continue
        if flag == "--ignore":
            assert value(typed(followed, *changed)) == found
        elif role == "machine" or dimension(role):
            done = typed(followed, *changed)
            assert done.returncode == 2 or value(done) != pytest.approx(found, rel=1e-4)


def test_no_right_value_comes_from_the_command_that_is_tested():
    for command, texts, flags, right in CASES:
        if is_command(right):
            followed = shlex.split(f"{command} {flags.split(' -> ')[-1]}")
            clean = shlex.split(right[0])
            assert (sorted(clean), right[1:]) != (sorted(followed), tuple(texts)), flags
            assert not {"--column", "--ignore", "--where", "--word"} & set(clean), flags


@pytest.mark.parametrize(("command", "tables", "misspelt", "right"), units.MISSPELT)
def test_a_suggested_spelling_gives_the_right_answer(typed, command, tables, misspelt, right):
    meant = re.search(r"[Dd]id you mean '?([^'?]+)", said(typed(command, *tables)))[1]
    mended = [text.replace(misspelt, meant) for text in (f"{command} --json", *tables)]
    assert value(typed(*mended)) == right_value(typed, right)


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
    runs = [typed(command, *tables) for command, tables, _, _ in CASES + units.MISSPELT]
    messages = "".join(map(said, runs))
    found = dict(sites())
    assert len(found) > 70
    tried = {site for site, words in found.items() if words in messages}
    rest = {site: found[site] for site in found.keys() - tried}
    excused = (*MENTIONS, "fit again with --hours-per-week")  # That one has the test above.
    assert {s: words for s, words in rest.items() if not any(m in words for m in excused)} == {}
