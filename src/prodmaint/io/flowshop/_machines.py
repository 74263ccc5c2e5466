"""Which columns of a table of jobs are machines, and whether its rows are jobs at all."""

import re
from collections import Counter
from statistics import fmean, median_low

import numpy as np

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._reader import Table, columns, faults, mismatch, name, titles, units, vocabulary
from prodmaint._reader.cells import trimmed
from prodmaint._reader.conversion import TIME
from prodmaint._reader.dates import folded
from prodmaint._show import words

MOST = 200

_WORDS = vocabulary.TITLES["shop"]
_MACHINE = vocabulary.any_of(_WORDS["machine"])
_NO_MACHINE = vocabulary.any_of(_WORDS["no_machine"])
_MAYBE_NO_MACHINE = vocabulary.any_of(_WORDS["maybe_no_machine"])


def layout(work: Table, machines: int) -> str:
    jobs, across = words.count(len(work.row_numbers), "job"), words.count(machines, "machine")
    if shop := work.grid.shop:
        if "due" in work:
            work.remarks.append("due dates, with a tardiness cost of 1 and no margin")
        return f"{jobs} on {across}, with a line for each {'job' if shop.by_job else 'machine'}"
    if work.grid.noun == "column":
        return f"{jobs} (columns) on {across} (rows)"
    return f"{jobs} (rows) on {across} (columns)"


def ask_if_transposed(work: Table, machines: list[str]) -> None:
    """Ask if the rows are named like machines, or the columns like jobs."""
    if work.grid.shop or not work.row_numbers:
        return
    names = list(map(trimmed, work.cells(work.roles.positions.get("job", 0))))
    across = [title for title in work.titles[1:] if title]

    def called(texts: list[str], *kinds: str) -> bool:
        """Say whether most texts are a word of these kinds, and then a number or a name."""
        stems = "|".join(stem for kind in kinds for stem in _WORDS[kind])
        hits = [text for text in texts if re.fullmatch(rf"({stems})([\W_]+\w+|\d+)", folded(text))]
        return 2 * len(hits) > len(texts)

    listed = sum(map(bool, columns.resolve(names, machines))) > sum(
        map(bool, columns.resolve(across, machines))
    )
    short, jobs = called(names, "short_machine"), called(across, "job")
    cornered = "job" not in work and _MACHINE.fullmatch(folded(work.roles.keys[0]))
    question = (
        "are its rows machines and its columns jobs? Then add --jobs-as columns. If each row is a "
        "job, add --jobs-as rows"
    )
    if listed or cornered or called(names, "machine") or (short and jobs):
        work.faults.refused = False  # This is why it may have no column job.
        work.refuse(question)
    elif (short and not called(across, "short_machine", "machine")) or jobs:
        work.ask(question)


def own_machines(work: Table) -> dict[str, int]:
    """Take every other column of numbers for a machine, and ask about those that look like none."""
    candidates, unsure = _candidates(work)
    values = {position: work.amounts(position) for position in candidates} if unsure else {}
    positions: dict[str, int] = {}
    for position in candidates:
        if position in unsure:
            _ask_if_machine(work, position, values)
        try:
            title = checks.text("its title", name("its title", work.titles[position]))
        except InvalidInputError as error:
            work.fault(work.header_row, f"column {position + 1} holds times; {error}")
            continue
        if positions.setdefault(title, position) != position:
            work.fault(work.header_row, f"the column of machine {title!r} is repeated")
    if not positions and work.row_numbers:
        work.fault(work.header_row, "there is no column of times for any machine")
    return positions


def _candidates(work: Table) -> tuple[list[int], set[int]]:
    """Return the columns to take for machines, and those of them that nothing vouches for."""
    roles = work.roles
    given, numeric = set(roles.given("machine")), set(roles.other_numbers())
    stems = {position: re.sub(r"\d+", "0", work.titles[position]) for position in roles.unread}
    # Beside M1 and M2, a column M3 is a machine even if none of its cells is a number.
    families = Counter(stems[position] for position in numeric if "0" in stems[position])
    candidates = [
        position
        for position in sorted(stems)
        if position in numeric or position in given or stems[position] in families
    ]
    faults.check_limit(work.label, len(candidates), MOST, "machines")
    unsure = set()
    for position in set(candidates) - given:
        if families[stems[position]] > 1:
            continue
        # Columns that name their units differ in size for that reason, and are plainly times.
        if not _is_in_a_time_unit(work.titles[position]) or _odd_title(roles.keys[position]):
            unsure.add(position)
    return candidates, unsure


def _ask_if_machine(work: Table, position: int, values: dict[int, list[float]]) -> None:
    roles, key = work.roles, work.roles.keys[position]
    ways = f"If it is, add {roles.flag('machine', position)}; if not, {roles.flag(None, position)}"
    if seems := mismatch.of_role("", TIME, roles.titles[position]):
        ways = f"It seems to hold {seems}, and no times: add {roles.flag(None, position)}"
    question = f"is column {roles.titles[position]!r} a machine?"
    if what := titles.outside(key):
        work.unclear(position, f"{question} This model has no {what}. {ways}")
    elif _NO_MACHINE.fullmatch(folded(key)):
        work.unclear(position, f"{question} {ways}")
    elif reason := _oddity(folded(key), position, values):
        work.unclear(
            position, f"{question} It is planned as one, but {reason}. {ways}", fatal=False
        )


def _is_in_a_time_unit(title: str) -> bool:
    measure = units.of_title(title, is_name=True)
    return measure is not None and measure.top.kind == "time"


def _odd_title(key: str) -> bool:
    title = folded(key)
    return any(
        (
            titles.outside(key),
            _NO_MACHINE.fullmatch(title),
            _MAYBE_NO_MACHINE.search(title),
        )
    )


def _oddity(title: str, position: int, values: dict[int, list[float]]) -> str | None:
    times = values[position]
    others = [
        column
        for other, column in values.items()
        if other != position and len(column) == len(times)
    ]
    if _MAYBE_NO_MACHINE.search(title):
        return "its title suggests something else"
    if not others or len(times) < 2:
        return None
    if _counts_off(times):
        return "it counts the jobs off, as a rank or a number would"
    if len(others) > 1 and np.allclose(times, np.sum(others, axis=0)):
        return "it is the sum of the others"
    usual = median_low(map(fmean, [times, *others]))
    if not usual / 8 <= fmean(times) <= 8 * usual:
        size = "larger" if fmean(times) > usual else "smaller"
        return f"its numbers are far {size} than the others"
    if 2 * times.count(0) > len(times) and not any(0 in column for column in others):
        return "it alone is 0 for most jobs"
    return None


def _counts_off(numbers: list[float]) -> bool:
    return numbers == [1, 2, 3] or (
        len(numbers) > 3 and bool((np.diff(sorted(numbers)) == 1).all())
    )
