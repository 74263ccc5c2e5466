"""A table of jobs with a row for each operation: one job on one machine."""

from collections.abc import Callable, Iterable

from prodmaint._reader import Table, columns, faults, quantities, reshape, titles, units
from prodmaint._reader.dates import folded
from prodmaint._show import words
from prodmaint.io.flowshop._machines import MOST


def ask_if_operations(work: Table) -> None:
    """Ask if the jobs recur, and another column of names tells the rows of each apart."""
    roles = work.roles
    named = [
        position
        for position in sorted(roles.unread)
        if titles.names_rows(roles.keys[position]) or _is_text(work, position)
    ]
    if "job" in work and not roles.is_numbered:
        named.insert(0, roles.positions["job"])
    jobs = work.cells(named[0]) if named else []
    if not jobs or 3 * len(set(jobs)) > 2 * len(jobs):
        return
    for position in sorted(roles.unread - {named[0]})[:20]:
        machines = work.cells(position)
        # Numbers could be times, unless each job has the same ones.
        if position not in named and len(set(machines)) * len(set(jobs)) != len(jobs):
            continue
        if len(set(zip(jobs, machines, strict=True))) > 0.75 * len(jobs):
            work.faults.refused = False  # This is why it may lack a column.
            work.refuse(
                f"the names in {roles.titles[named[0]]!r} are repeated. Is each row one job on one "
                "machine? Then add --jobs-as operations. If each row is a job, add --jobs-as rows"
            )
            return


def claim(work: Table, known: list[str]) -> None:
    """Find the job, the machine and the time by their titles, or else as the only one left.

    ``known`` are the names in the table of machines.
    """
    roles = work.roles

    def take(role: str, fits: Callable[[int], object]) -> None:
        if role not in work:
            for position in roles.one_of(role, list(filter(fits, roles.free()))):
                roles.take(role, position)

    roles.claim("step")
    quantities.set_aside(work)
    take("job", lambda column: titles.JOB.fullmatch(folded(roles.keys[column])))
    take("machine", lambda column: all(columns.resolve(roles.sample(column) or [""], known)))
    take("machine", lambda column: titles.MACHINE.fullmatch(folded(roles.keys[column])))
    if "job" in work or "machine" in work:
        for role in ("job", "machine"):
            take(role, lambda column: roles.sample(column) and _is_text(work, column))
    numeric = roles.other_numbers()
    take("duration", lambda column: roles.keys[column] == "time")
    take("duration", lambda column: column in numeric and _names_a_time(roles.titles[column]))
    take("duration", lambda column: [column] == numeric and "machine" in work)


def read(work: Table, line: Table | None, known: list[str]) -> dict[str, list[float]]:
    """Return each machine's times, in line order, and leave the table with a row for each job."""
    if work.faults.refused:
        return {}
    jobs, machines = (columns.labels(work, role, blank=False) for role in ("job", "machine"))
    if line is not None and any(known):
        machines = _as_known(work, machines, known, line)
    for position in work.roles.settled:  # A job's quantity is among these.
        reshape.fill_in(work, jobs, position)
    steps = _steps(work, jobs, machines)
    (durations,) = quantities.job_times(work, ["duration"])
    job_names = list(dict.fromkeys(jobs))
    faults.check_limit(work.label, len(set(machines)), MOST, "machines")
    route = list(filter(None, dict.fromkeys(machines)))
    if all(jobs) and all(machines) and _is_complete(work, jobs, machines, known):
        route = _route(work, jobs, machines, steps, known)
    times = reshape.crossed(zip(machines, jobs, durations, strict=True))
    of_jobs = ("due", "unit_cost", "unit_value", "tardiness_cost", "under_way")
    reshape.keep_one_row_each(work, jobs, of_jobs)
    work.layout = (
        f"{words.count(len(jobs), 'operation')} (rows) of {words.count(len(job_names), 'job')}, "
        f"on {words.count(len(route), 'machine')} in the order {words.listing(route, 20)}"
    )
    return {machine: reshape.series(times[machine], job_names) for machine in route}


def _is_text(work: Table, position: int) -> bool:
    return not (work.roles.is_numeric(position) or work.roles.is_dated(position))


def _names_a_time(title: str) -> bool:
    measure = units.of_title(title)
    return measure is not None and measure.top.kind == "time"


def _as_known(work: Table, typed: list[str], known: list[str], line: Table) -> list[str]:
    found = columns.resolve(typed, known)
    for row, machine, match in zip(work.row_numbers, typed, found, strict=True):
        if machine and not match:
            work.fault(row, f"machine {machine!r} is not in {line.label}")
    return [match or "" for match in found]


def _is_complete(work: Table, jobs: list[str], machines: list[str], known: list[str]) -> bool:
    """Note each operation that is doubled or missing."""
    rows: dict[str, dict[str, int]] = {}
    for row, job, machine in zip(work.row_numbers, jobs, machines, strict=True):
        if (first := rows.setdefault(job, {}).setdefault(machine, row)) != row:
            message = f"job {job!r} is on machine {machine!r} in row {first} too"
            work.fault(row, f"{message}. In a flow shop it visits each machine once", "doubled")
    everywhere = dict.fromkeys(filter(None, known or machines))
    for job, visited in rows.items():
        if lacking := [repr(machine) for machine in everywhere if machine not in visited]:
            message = f"job {job!r} has no row for machine {words.listing(lacking, 5)}"
            work.fault(min(visited.values()), f"{message}. If it needs no time there, give it 0")
    return len(jobs) == len(rows) * len(everywhere) == sum(map(len, rows.values()))


def _steps(work: Table, jobs: list[str], machines: list[str]) -> list[float] | None:
    """Read the column ``step``. Ask about another that would put the machines in another order."""
    roles = work.roles
    if "step" in work:
        return work.numbers("step")
    as_listed, count = _routes(jobs, machines, work.row_numbers), len(set(machines))
    for position in roles.other_numbers():
        steps = work.amounts(position)
        if len(steps) != len(jobs) or len(set(steps)) != count:
            continue
        if len(set(zip(jobs, steps, strict=True))) < len(jobs):
            continue
        if _routes(jobs, machines, steps) != as_listed:
            work.unclear(
                position,
                f"does column {roles.titles[position]!r} give the order of the machines? Then add "
                f"{roles.flag('step', position)}. If not, add {roles.flag(None, position)}",
            )
        elif set(steps) in ({*range(count)}, {*range(1, count + 1)}):
            roles.settled.add(position)  # It only counts each job's rows.
    return None


def _routes(
    jobs: list[str], machines: list[str], steps: Iterable[float]
) -> dict[str, tuple[str, ...]]:
    """Return each job's machines, in the order of their steps."""
    by_job = reshape.crossed(zip(jobs, machines, steps, strict=True))
    return {job: tuple(sorted(own, key=own.__getitem__)) for job, own in by_job.items()}


def _route(
    work: Table, jobs: list[str], machines: list[str], steps: list[float] | None, known: list[str]
) -> list[str]:
    """Return the order of the machines: that of the steps, or else of each job's rows."""
    routes = _routes(jobs, machines, steps or work.row_numbers)
    route = routes[jobs[0]]
    other = next((job for job in routes if routes[job] != route), None)
    if other is not None and not work.faults.flags:
        message = (
            f"job {other!r} goes to {words.listing(routes[other], 8)}, and job {jobs[0]!r} to "
            f"{words.listing(route, 8)}. In a flow shop all jobs take the same route"
        )
        if steps is None:
            message += ". If the rows are in no order, sort them, or number them in a column step"
        work.fault(work.row_numbers[jobs.index(other)], message)
    elif known and steps is None and list(route) != known:
        work.ask(
            f"the machines are taken in the order of its rows, {route[0]!r} first, and not as "
            "their own table lists them. If that is wrong, number the rows in a column step"
        )
    return list(route)
