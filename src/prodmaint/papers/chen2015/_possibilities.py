"""The conclusions of Section 4.3 that say what may happen, and so need only one case."""

from collections.abc import Iterator
from dataclasses import replace

from prodmaint import flowshop
from prodmaint.flowshop import Problem
from prodmaint.ledger import Claim
from prodmaint.papers.chen2015 import _findings
from prodmaint.papers.chen2015._study import POLICIES

_SUBJECTS = {
    "same_sequence": "a sequence that is best under both policies",
    "several_sequences": "more than one best sequence under a policy",
    "more_factors": "a loss from giving all jobs one tardiness cost",
}


def possibility_claims(stated: Problem, corrected: Problem) -> Iterator[Claim]:
    """Look for each case in the example, and in every shop that leaves out one of its jobs."""
    readings = [list(map(_happens, _shops(problem))) for problem in (stated, corrected)]
    for name, subject in _SUBJECTS.items():
        as_stated, as_corrected = ([shop[name] for shop in shops] for shops in readings)
        yield Claim.statement(
            f"chen2015.discussion.{name}",
            "Section 4.3",
            subject,
            printed="possible",
            computed="possible" if any(as_stated) else "not found",
            corrected="possible" if any(as_corrected) else "not found",
            finding=_findings.WEAR,
            note=f"We look for {subject} in the example, and in the shops that leave out one of "
            f"its jobs. With the equations as printed we find it in {_count(as_stated)}. With our "
            f"corrections we find it in {_count(as_corrected)}.",
            basis="corrected",
        )


def _shops(problem: Problem) -> Iterator[Problem]:
    yield problem
    for left_out in problem.jobs:
        yield replace(problem, jobs=[job for job in problem.jobs if job is not left_out])


def _happens(shop: Problem) -> dict[str, bool]:
    problems = [replace(shop, policy=policy) for policy in POLICIES]
    best = [set(flowshop.optimal_sequences(problem)) for problem in problems]
    alike = [replace(job, tardiness_cost=1) for job in shop.jobs]
    # A tie goes against the paper: the simpler planner loses only if none of its choices is best.
    loses = [
        sequences.isdisjoint(flowshop.optimal_sequences(replace(problem, jobs=alike)))
        for problem, sequences in zip(problems, best, strict=True)
    ]
    return {
        "same_sequence": bool(set.intersection(*best)),
        "several_sequences": any(len(sequences) > 1 for sequences in best),
        "more_factors": any(loses),
    }


def _count(found: list[bool]) -> str:
    example = "the example among them" if found[0] else "the example not among them"
    return f"{sum(found)} of these {len(found)}, {example}"
