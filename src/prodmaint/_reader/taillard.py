"""The text files in which flow-shop benchmarks are passed around."""

import re
from typing import NamedTuple

from prodmaint._reader.cells import Cell
from prodmaint._reader.faults import TableError

_HEAD = re.compile(r"\s*(number of jobs|\d+[ \t]+\d+([ \t]+\d+){0,3}[ \t]*[\r\n])", re.IGNORECASE)
_NUMBERS = re.compile(r"[\d\s.,+-]*\d[\d\s.,+-]*")
Line = tuple[int, list[str]]


class Shop(NamedTuple):
    rows: list[list[Cell]]
    """A table with a row for each job."""
    by_job: bool
    """Whether the file has a line for each job, and not for each machine."""
    guessed: bool = False
    """Whether its shape would allow either."""


def shops(text: str, label: str, jobs_as: str | None) -> list[Shop]:
    """Return each shop in the text; none if it is no such file.

    A shop starts with its numbers of jobs and of machines. Taillard then has a line for each
    machine. The OR-Library has one for each job, with pairs of a machine's index and a time, and
    Vallada, Ruiz and Minella add the due dates below the word Reldue. Lines of prose are skipped.
    """
    text = text.replace("\xa0", " ")
    sure = _HEAD.match(text) is not None
    if not sure and not _has_shop_below_prose(text):
        return []
    lines = [(n, line.split()) for n, line in enumerate(text.splitlines(), 1) if line.strip()]
    found, first = [], 0
    while first < len(lines):
        number, head = lines[first]
        first += 1
        if not _NUMBERS.fullmatch(" ".join(head)) or not (sure or _is_head(head)):
            continue
        if not _is_head(head):
            raise TableError(f"{label}, row {number}: the numbers of jobs and machines are due.")
        if first < len(lines) and lines[first][1][0].casefold().startswith("processing"):
            first += 1
        shop = _shop(lines, first, int(head[0]), int(head[1]), jobs_as, f"{label}, row {number}")
        first += len(shop.rows) - 1 if shop.by_job else len(shop.rows[0]) - 1
        if first < len(lines) and lines[first][1][0].casefold() == "reldue":
            _add_due_dates(shop.rows, lines[first : (first := first + len(shop.rows))], label)
        found.append(shop)
    return found


def _has_shop_below_prose(text: str) -> bool:
    """Look for what no table holds: Taillard's heading, or a shop's head above lines of pairs."""
    lines = [line.split() for line in text[:20_000].splitlines() if line.strip()]
    for n, head in enumerate(lines[:-1]):
        if " ".join(head[:3]).casefold().startswith("number of jobs"):
            return _is_head(lines[n + 1])
        if len(head) == 2 and _is_head(head) and int(head[1]) > 1:
            return _paired(lines[n + 1], int(head[1]))
    return False


def _shop(
    lines: list[Line], first: int, jobs: int, machines: int, jobs_as: str | None, where: str
) -> Shop:
    block, paired = _block(lines, first, jobs, machines, where)
    if paired and jobs_as == "columns":
        raise TableError(f"{where}: its lines name the machines, so leave --jobs-as columns out.")
    if paired:
        by_job, block = True, [words[1::2] for words in block]
    elif jobs_as:
        by_job = jobs_as == "rows"
    else:
        by_job = len(block[0]) != jobs
    times = block if by_job else [list(column) for column in zip(*block, strict=True)]
    rows: list[list[Cell]] = [["job", *(f"M{i}" for i in range(1, len(times[0]) + 1))]]
    rows += [[f"J{j}", *row] for j, row in enumerate(times, 1)]
    return Shop(rows, by_job, guessed=jobs == machines > 1 and not paired and not jobs_as)


def _block(
    lines: list[Line], first: int, jobs: int, machines: int, where: str
) -> tuple[list[list[str]], bool]:
    """Return the lines of a shop's times, and whether each time follows its machine's index."""
    width = len(lines[first][1]) if first < len(lines) else 0
    paired = _has_pairs([words for _, words in lines[first : first + jobs]], jobs, machines)
    height = jobs if paired or width == machines else machines
    block = [words for _, words in lines[first : first + height]]
    whole = len(block) == height and set(map(len, block)) == {width}
    if not whole or not (paired or width in (jobs, machines)):
        raise TableError(
            f"{where}: in Taillard's format, {machines} lines of {jobs} times must follow, or else "
            f"{jobs} lines of {machines}. A table needs a header."
        )
    if paired and not all(_paired(words, machines) for words in block):
        raise TableError(f"{where}: not a flow shop, since its jobs take different routes.")
    return block, paired


def _has_pairs(lines: list[list[str]], jobs: int, machines: int) -> bool:
    if not lines or not _paired(lines[0], machines):
        return False
    # A line with a number for each job could also be a machine's that happens to count off.
    return len(lines[0]) != jobs or all(_paired(words, machines) for words in lines)


def _add_due_dates(rows: list[list[Cell]], lines: list[Line], label: str) -> None:
    """Add the columns that make profit minus the total tardiness. -1 stands for no value."""
    (number, _), *block = lines
    if len(block) < len(rows) - 1 or any(
        len(words) != 4 or {words[0], *words[2:]} != {"-1"} for _, words in block
    ):
        raise TableError(
            f"{label}, row {number}: below Reldue, each job needs a line such as -1 25 -1 -1. "
            "Release times and weights are not read."
        )
    rows[0] += ["due", "unit_cost", "unit_value", "tardiness_cost"]
    for row, (_, words) in zip(rows[1:], block, strict=True):
        row += [words[1], "0", "0", "1"]


def _is_head(words: list[str]) -> bool:
    return len(words) > 1 and all(word.isdecimal() and len(word) < 12 for word in words)


def _paired(words: list[str], machines: int) -> bool:
    """Say whether a line has each machine's index, from 0 or from 1, before its time."""
    return len(words) == 2 * machines and any(
        words[::2] == [str(i + first) for i in range(machines)] for first in (0, 1)
    )
