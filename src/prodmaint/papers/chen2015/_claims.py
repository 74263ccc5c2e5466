"""Every result that the paper prints, beside ours."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from prodmaint import Result, flowshop, papers
from prodmaint.flowshop import Plan, Problem
from prodmaint.ledger import Claim, Finding, Verdict
from prodmaint.papers.chen2015 import _findings
from prodmaint.papers.chen2015._example import example
from prodmaint.papers.chen2015._possibilities import possibility_claims
from prodmaint.papers.chen2015._search_claims import search_claims
from prodmaint.papers.chen2015._study import study

_PRINTED = papers.get("chen2015").printed()


class _Reading(NamedTuple):
    """One reading of the paper, and the finding that leads to it from the one before."""

    problem: Problem
    best: Result[Plan]
    ties: tuple[Plan, ...]
    """The plan of each optimal sequence."""
    given: tuple[Plan, ...]
    """The plan of each sequence that the paper prints."""
    finding: Finding | None


def claims(runs: pd.DataFrame | None = None) -> list[Claim]:
    """Judge the printed results. ``runs`` is a :func:`study`, by default of seeds 0 to 99."""
    return judged(study(equal_evaluations=False) if runs is None else runs)


def judged(runs: pd.DataFrame, change: Callable[[Problem], Problem] = lambda p: p) -> list[Claim]:
    """Return the claims, with a ``change`` to the model under every reading."""
    stated = change(example(as_stated=True))
    aperiodic = [
        _read(stated),
        _read(replace(stated, accumulate=False), _findings.WEAR),
        _read(change(example()), _findings.REPLACEMENT),
    ]
    # The periodic planner only assumes that PM is perfect (Sections 2.2 and 4.3). That fixes the
    # cycles' lengths, and the machines wear as they do under the other policy.
    periodic = [
        _read(replace(stated, policy="periodic")),
        _read(change(example("periodic")), _findings.WEAR),
    ]
    return [
        *_table3(aperiodic),
        *_cycles(aperiodic, "6"),
        *_replacement(aperiodic),
        *_optimum(aperiodic),
        *_timetable(aperiodic, "7a", 0),
        *_timetable(aperiodic, "7b", 1),
        *_tardiness(aperiodic, "8a", 0),
        *_tardiness(aperiodic, "8b", 1),
        *_reliabilities(aperiodic, "9"),
        *_cycles(periodic, "10"),
        *_optimum(periodic),
        *_timetable(periodic, "11", 0),
        *_tardiness(periodic, "12", 0),
        *_reliabilities(periodic, "13"),
        *_discussion(aperiodic, periodic),
        *possibility_claims(stated, aperiodic[-1].problem),
        *search_claims(runs),
    ]


def _read(problem: Problem, finding: Finding | None = None) -> _Reading:
    given = tuple(
        flowshop.evaluate(problem, [f"J{job}" for job in sequence.split(",")]).plan
        for sequence in _PRINTED[problem.policy]["sequences"]
    )
    ties = tuple(
        flowshop.evaluate(problem, s).plan for s in sorted(flowshop.optimal_sequences(problem))
    )
    return _Reading(problem, flowshop.solve(problem, method="exact"), ties, given, finding)


def _judge(
    readings: list[_Reading], name: str, location: str, subject: str, printed: str, ours: list[Any]
) -> Claim:
    """Judge a printed value under the last reading, and name the first correction that it needs."""
    make = Claim.statement if isinstance(ours[0], str) else Claim.number
    claims = [
        make(
            f"chen2015.{name.lower()}",
            location,
            subject,
            printed=printed,
            computed=ours[0],
            corrected=corrected,
            finding=reading.finding,
            basis="corrected",
        )
        for reading, corrected in zip(readings[1:], ours[1:], strict=True)
    ]
    if (last := claims[-1]).verdict is not Verdict.EXPLAINED:
        return last
    first = next(claim for claim in claims if claim.verdict is Verdict.EXPLAINED)
    return replace(last, finding=first.finding, note=first.note)


def _cell(
    readings: list[_Reading], table: str, name: str, subject: str, printed: str, ours: list[Any]
) -> Claim:
    location = f"Table {table}" if table.isdigit() else f"Table {table[:-1]}({table[-1]})"
    return _judge(readings, f"table{table}.{name}", location, subject, printed, ours)


def _grid(rows: list[str]) -> Iterator[tuple[int, int, str]]:
    """Yield the row, column and text of each cell that could be read."""
    for i, row in enumerate(rows):
        yield from ((i, k, cell) for k, cell in enumerate(row.split()) if cell != "?")


def _table3(readings: list[_Reading]) -> Iterator[Claim]:
    for i, cell in enumerate(_PRINTED["table3"]["operating_time"].split()):
        ours = [r.best.plan.timetables[i].operating_time for r in readings]
        subject = f"the total operating time of M{i + 1}"
        yield _cell(readings, "3", f"operating_time.m{i + 1}", subject, cell, ours)


def _cycles(readings: list[_Reading], table: str) -> Iterator[Claim]:
    printed, policy = _PRINTED[f"table{table}"], readings[0].problem.policy
    for i, cell in enumerate(printed["stops"].split()):
        stops = [len(r.best.plan.timetables[i].stops) for r in readings]
        subject = f"the number of {policy} stops of M{i + 1}"
        yield _cell(readings, table, f"m{i + 1}.stops", subject, cell, stops)
    for i, k, cell in _grid(printed["lengths"]):
        ours = [r.best.plan.timetables[i].cycles[k].length for r in readings]
        subject = f"the length of {policy} cycle {k + 1} of M{i + 1}"
        yield _cell(readings, table, f"m{i + 1}.cycle{k + 1}", subject, cell, ours)


def _reliabilities(readings: list[_Reading], table: str) -> Iterator[Claim]:
    for i, k, cell in _grid(_PRINTED[f"table{table}"]["reliabilities"]):
        ours = [r.best.plan.timetables[i].cycles[k].reliability for r in readings]
        policy = readings[0].problem.policy
        subject = f"the reliability of M{i + 1} at the end of {policy} cycle {k + 1}"
        yield _cell(readings, table, f"m{i + 1}.cycle{k + 1}", subject, cell, ours)


def _timetable(readings: list[_Reading], table: str, sequence: int) -> Iterator[Claim]:
    for moment, rows in _PRINTED[f"table{table}"].items():
        for i, t, cell in _grid(rows):
            operations = [r.given[sequence].timetables[i].operations[t] for r in readings]
            job, ours = operations[0].job, list(map(attrgetter(moment), operations))
            subject = f"the {moment} of {job} on M{i + 1}"
            yield _cell(readings, table, f"{job}.m{i + 1}.{moment}", subject, cell, ours)


def _tardiness(readings: list[_Reading], table: str, sequence: int) -> Iterator[Claim]:
    for t, cell in enumerate(_PRINTED[f"table{table}"]["tardiness"].split()):
        job = readings[0].given[sequence].sequence[t]
        ours = [r.given[sequence].deliveries[t].tardiness for r in readings]
        yield _cell(readings, table, job, f"the tardiness of {job}", cell, ours)


def _replacement(readings: list[_Reading]) -> Iterator[Claim]:
    printed = _PRINTED["table6"]
    replaced = []
    for reading in readings:
        tables = reading.best.plan.timetables
        names = [t.machine for t in tables if any(stop.kind == "replacement" for stop in t.stops)]
        replaced.append(", ".join(names) or "none")
    subject = "the machines that are replaced"
    yield _judge(readings, "text.replaced", "Section 4.1", subject, printed["replaced"], replaced)
    # The last reading takes this number as given, so it cannot count as a correction.
    rates = [flowshop.life_cost_rates(r.problem, printed["replaced"], 50) for r in readings[:2]]
    lives = [float(np.argmin(each)) + 1 for each in rates]
    yield Claim.number(
        "chen2015.table6.life",
        "Table 6",
        f"the number of cycles in a life of {printed['replaced']}",
        printed=printed["cycles_per_life"],
        computed=lives[0],
        corrected=lives[1],
        finding=_findings.REPLACEMENT,
    )


def _optimum(readings: list[_Reading]) -> Iterator[Claim]:
    policy = readings[0].problem.policy
    printed = _PRINTED[policy] | {"sequences": " and ".join(_PRINTED[policy]["sequences"])}
    ties = [[plan.sequence for plan in r.ties] for r in readings]
    # Where optimal plans differ in tardiness, the one furthest from the printed value counts.
    tardiness = [
        max((plan.tardiness for plan in r.ties), key=lambda t: abs(t - float(printed["tardiness"])))
        for r in readings
    ]
    results: dict[str, tuple[str, list[Any]]] = {
        "profit": ("the greatest profit", [r.best.objective for r in readings]),
        "tardiness": ("the best plan's total tardiness", tardiness),
        "sequences": (
            "the best sequences",
            [" and ".join(",".join(job[1:] for job in tie) for tie in each) for each in ties],
        ),
    }
    for key, (words, ours) in results.items():
        subject = f"{words} under the {policy} policy"
        yield _judge(readings, f"text.{policy}.{key}", "Section 4.1", subject, printed[key], ours)
    if policy == "periodic":
        yield Claim.statement(
            "chen2015.fig8.sequence",
            "Fig. 8",
            "the sequence in the caption of the periodic plan",
            printed=_PRINTED["fig8"]["sequence"],
            computed=results["sequences"][1][0],
            finding=_findings.CAPTION,
        )


def _discussion(aperiodic: list[_Reading], periodic: list[_Reading]) -> Iterator[Claim]:
    def safe(reading: _Reading) -> str:
        lines = zip(reading.problem.machines, reading.best.plan.timetables, strict=True)
        kept = all(c.reliability >= (m.threshold or 0) for m, table in lines for c in table.cycles)
        return "always above it" if kept else "at times below it"

    def safer(reading: _Reading) -> str:
        # Both policies share the first cycle, so "higher" can only mean "never lower".
        rival = aperiodic[0 if reading is periodic[0] else -1]
        lines = zip(rival.best.plan.timetables, reading.best.plan.timetables, strict=True)
        pairs = [pair for a, b in lines for pair in zip(a.cycles, b.cycles, strict=False)]
        return "aperiodic" if all(a.reliability >= b.reliability for a, b in pairs) else "neither"

    def larger(values: Callable[[_Reading], list[float]]) -> Iterator[str]:
        theirs = values(periodic[0])  # Both of its readings have the same stops.
        for ours in map(values, aperiodic):
            if min(ours) > max(theirs):
                yield "aperiodic"
            else:
                yield "periodic" if max(ours) < min(theirs) else "neither"

    def ranking(
        readings: list[_Reading], name: str, subject: str, printed: str, ours: Iterable[str]
    ) -> Claim:
        return _judge(readings, f"discussion.{name}", "Section 4.3", subject, printed, list(ours))

    richer = larger(lambda r: [r.best.objective])
    yield ranking(aperiodic, "more_profit", "the policy with more profit", "periodic", richer)
    later = larger(lambda r: [plan.tardiness for plan in r.ties])
    yield ranking(aperiodic, "more_tardiness", "the policy with more tardiness", "aperiodic", later)
    subject = "the policy that is never the less reliable at the end of a cycle"
    yield ranking(periodic, "more_reliable", subject, "aperiodic", map(safer, periodic))
    for readings, printed in ((aperiodic, "always above it"), (periodic, "at times below it")):
        policy = readings[0].problem.policy
        subject = f"the {policy} policy's reliability against the threshold"
        yield ranking(readings, f"{policy}_threshold", subject, printed, map(safe, readings))
