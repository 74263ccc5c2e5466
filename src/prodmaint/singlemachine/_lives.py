"""The lives that a block of runs draws. Each ends with the first of the machine's parts to fail."""

import math
from typing import Any

import numpy as np

from prodmaint._engine.deadline import NEVER
from prodmaint.lifetimes import parts_of
from prodmaint.simulation import HIGHEST_LEVEL, LOWEST_LEVEL, Block, Part
from prodmaint.singlemachine._problem import Problem
from prodmaint.singlemachine._table import Floats, Ints


class Lives:
    """A run's first life goes on from the parts' present ages, and the others start new."""

    def __init__(self, problem: Problem, parts: list[Part], block: Block) -> None:
        self.runs, self._parts, self._block = block.size, parts, block
        self._inverses = [part.inverse(block) for part in parts]
        now = np.array([problem.age])
        self._ages = np.array([part.age_at(now) for part in parts_of(problem.lifetime)])
        self._past_failures = np.zeros((len(parts), block.size))
        for n, part in enumerate(parts):
            self._past_failures[n] = part.cumulative_hazard(block, self._ages[n])[:, 0]

    def nth(self, rows: Ints, draws: Ints) -> Floats:
        """Return the lives of these numbers, with a row for each of these runs."""
        NEVER.check()
        lives, is_first = np.full((len(rows), len(draws)), np.inf), draws == 0
        for n, part in enumerate(self._parts):
            hazards = -np.log(self._block.uniforms(part.stream, draws, rows[:, None]))
            hazards[:, is_first] += self._past_failures[n, rows, None]
            ends = self._inverses[n].ages(rows[:, None], hazards)
            ends[:, is_first] -= self._ages[n]
            lives = np.minimum(lives, ends)
        return np.asarray(np.maximum(lives, 0))

    def for_kernel(self, step: float) -> tuple[Any, Floats, Floats, Any, int]:
        """Return the last arguments of ``real_runs``, for cells of this width."""
        tables, which, shifts = zip(*self._inverses, strict=True)
        knots = np.array([each.shape[1] for each in tables])
        offsets = np.cumsum([0, *(each.size for each in tables[:-1])])
        inverse = (
            np.concatenate([each.ravel() for each in tables]),
            knots - 1,
            offsets[:, None] + knots[:, None] * np.array(which),
            np.array(shifts) - math.log(step),
            LOWEST_LEVEL,
            HIGHEST_LEVEL,
        )
        streams = np.array([self._block.stream(part.stream) for part in self._parts])
        return inverse, self._ages[:, 0] / step, self._past_failures, streams, self._block.first
