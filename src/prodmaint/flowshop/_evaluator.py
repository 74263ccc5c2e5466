"""The objective alone, fast enough to write a search on."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint.flowshop._problem import Problem
from prodmaint.flowshop._shop import Floats, Ints, build


class Evaluator:
    """Gives the objective of sequences, without the timetable of :func:`evaluate`.

    Make it once for a problem, and call it with a sequence: the jobs' names, or their positions in
    ``problem.jobs``. A partial sequence is valued as if the shop had no other jobs. It is up to
    you to keep the jobs that are ``under_way`` in front. The tail must be the paper's.

    >>> from prodmaint.flowshop import Evaluator, Job, Machine, Problem
    >>> jobs = [Job("A", times=[3, 1]), Job("B", times=[1, 4])]
    >>> machines = [Machine("saw"), Machine("drill")]
    >>> makespan = Evaluator(Problem(jobs, machines, objective="makespan"))
    >>> makespan(["B", "A"]), makespan(["A"]), makespan.many([[0, 1], [1]]).tolist()
    (6.0, 4.0, [8.0, 5.0])
    """

    def __init__(self, problem: Problem) -> None:
        from prodmaint.flowshop._shared.costs import objectives  # It takes a while to load numba.

        checks.instance("problem", problem, Problem)
        checks.one_of("tail", problem.tail, ["paper"])
        model, jobs = build(problem), problem.jobs
        self._kernel = objectives
        self._numbers: dict[object, int] = {job.name: n for n, job in enumerate(jobs)}
        self._numbers |= {n: n for n in range(len(jobs))}
        margins = np.array([sum(job.times) * (job.unit_value - job.unit_cost) for job in jobs])
        self._negated = problem.objective == "tardiness"
        if self._negated:  # That cost is the loss of a shop without margins.
            margins[:] = 0
        prices = np.zeros_like(model.shop.offsets)
        for row, machine, upkeep in zip(prices, problem.machines, model.upkeeps, strict=True):
            cost = {"pm": machine.pm_cost, "replacement": machine.replacement_cost}
            row[: len(upkeep.kinds)] = [cost[kind] for kind in upkeep.kinds]
        # As a named tuple, the arrays would take numba longer to recognise than to work through.
        self._arrays = (*model.shop, margins, prices)

    def __call__(self, sequence: Iterable[str | int]) -> float:
        """Return the objective of one sequence."""
        return float(self._values(np.array([self._order(sequence)], dtype=np.int64))[0])

    def many(self, sequences: Iterable[Iterable[str | int]]) -> Floats:
        """Return the objective of each sequence. A 2-D array of positions is the quickest."""
        if (
            isinstance(sequences, np.ndarray)
            and sequences.ndim == 2
            and sequences.dtype.kind in "iu"
        ):
            orders = np.ascontiguousarray(sequences, dtype=np.int64)
            for wrong in orders[(orders < 0) | (orders >= len(self._numbers) // 2)][:1].tolist():
                self._order([wrong])
            return self._values(orders)
        checks.instance("sequences", sequences, Iterable)
        rows = list(map(self._order, sequences))
        longest = max(map(len, rows), default=0)
        padded = [row + [-1] * (longest - len(row)) for row in rows]
        return self._values(np.array(padded, dtype=np.int64).reshape(len(rows), longest))

    def _order(self, sequence: Any) -> list[int]:
        if isinstance(sequence, str) or not isinstance(sequence, Iterable):
            raise InvalidInputError("sequence", sequence, "be a list of jobs")
        try:
            return list(map(self._numbers.__getitem__, sequence))
        except (KeyError, TypeError) as error:
            entry = error.args[0] if isinstance(error, KeyError) else sequence
            wanted = "be a job's name or position"
            raise InvalidInputError("an entry", entry, wanted, "sequence") from None

    def _values(self, orders: Ints) -> Floats:
        found = np.empty(len(orders))
        if (row := self._kernel(*self._arrays, orders, found)) >= 0:
            names: Sequence[object] = list(self._numbers)
            listed = [names[n] for n in orders[row] if n >= 0]
            raise InvalidInputError("sequence", listed, "name each job at most once")
        return 0.0 - found if self._negated else found
