"""The text files in which flow-shop benchmarks are passed around."""

import re

from prodmaint._reader.cells import Cell
from prodmaint._reader.faults import TableError

_HEAD = re.compile(r"\s*(number of jobs|\d+[ \t]+\d+([ \t]+\d+){0,3}[ \t]*[\r\n])", re.IGNORECASE)


def shops(text: str, label: str) -> list[list[list[Cell]]]:
    """Return a table of jobs for each shop in the text; none if it is no such file.

    A shop starts with its numbers of jobs and of machines. Taillard then has a line for each
    machine; the OR-Library has one for each job, with pairs of a machine's index and a time.
    """
    if not _HEAD.match(text := text.replace("\xa0", " ")):
        return []
    lines = [
        (number, line.split())
        for number, line in enumerate(text.splitlines(), 1)
        if line.strip() and not re.match(r"\s*(number of jobs|processing times)", line, re.I)
    ]
    found, first = [], 0
    while first < len(lines):
        number, head = lines[first]
        if len(head) < 2 or not all(word.isdecimal() and len(word) < 12 for word in head):
            raise TableError(f"{label}, row {number}: the numbers of jobs and machines are due.")
        jobs, machines = int(head[0]), int(head[1])
        width = len(lines[first + 1][1]) if first + 1 < len(lines) else 0
        by_job = width == 2 * machines and _paired(lines[first + 1][1])
        height, width = (jobs, width) if by_job else (machines, jobs)
        block = [words for _, words in lines[first + 1 : first + 1 + height]]
        whole = 0 < len(block) == height and all(len(words) == width for words in block)
        if not whole or (by_job and not all(map(_paired, block))):
            raise TableError(
                f"{label}, row {number}: in Taillard's format, {machines} lines of {jobs} times "
                "must follow. A table needs a header."
            )
        times = [words[1::2] for words in block] if by_job else zip(*block, strict=True)
        rows: list[list[Cell]] = [["job", *(f"M{i + 1}" for i in range(machines))]]
        found.append(rows + [[f"J{j}", *row] for j, row in enumerate(times, 1)])
        first += 1 + height
    return found


def _paired(words: list[str]) -> bool:
    return words[::2] == [str(i) for i in range(len(words) // 2)]
