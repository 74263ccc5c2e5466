"""What a stage of the search may take: a share of the time or, with no limit, of a set effort."""

import math

from prodmaint._engine.deadline import Deadline

# A step is about the work of taking one job through one machine.
_GUESSED_PER_SECOND = 4e8


class Budget:
    def __init__(self, deadline: Deadline, steps: float = math.inf) -> None:
        """Give ``steps`` where the deadline has no time limit."""
        self._whole = self.deadline = deadline
        self._steps, self._seconds, self._spent = steps, deadline.left, 0.0

    def part(self, share: float) -> "Budget":
        """Set a share of what is left aside for a stage."""
        if self._steps < math.inf:
            self._spent += (steps := share * (self._steps - self._spent))
            return Budget(self.deadline, steps)
        stage = Budget(self.deadline.part(share))
        stage._whole = self._whole
        return stage

    @property
    def out_of_time(self) -> bool:
        """Whether the whole search must end. A stage may overrun its own share to finish."""
        return not self._whole.left

    @property
    def used(self) -> float:
        """The share that is gone."""
        if self._steps < math.inf:
            return self._spent / self._steps if self._steps > 0 else 1.0
        return 1 - self.deadline.left / self._seconds if self._seconds else 1.0

    def spend(self, steps: float) -> None:
        self._spent += steps

    def steps_left(self) -> float:
        """Under a time limit, this goes by the pace so far."""
        if self._steps < math.inf:
            return self._steps - self._spent
        left, trust = self.deadline.left, self._seconds / 100
        return (
            left * (self._spent + trust * _GUESSED_PER_SECOND) / (self._seconds - left + trust or 1)
        )
