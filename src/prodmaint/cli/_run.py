"""One call of a model's command: read the problem, keep the time, and send the answer."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar

from prodmaint import InvalidInputError, Result
from prodmaint._base import checks
from prodmaint._base.models import MODELS
from prodmaint._engine.deadline import NEVER, Deadline, limited
from prodmaint._engine.interruption import STATE
from prodmaint.cli import _progress, _signals
from prodmaint.cli._call import Reached
from prodmaint.cli._delivery import Delivery
from prodmaint.cli._groups import ungrouped
from prodmaint.cli._streams import show

if TYPE_CHECKING:
    from prodmaint.io import Answer

T = TypeVar("T")

# The arguments that say how to plan and answer, and so are no part of the problem.
_SHARED = ("method", "time_limit", "runs", "seed", "valuing", "output")
# The share of the time limit that a search leaves for --simulate.
_SIMULATION_SHARE = 0.3
# The time for each stage after Ctrl-C, and the least for one that values or simulates a plan.
_BRIEF_SECONDS = 1.0


class Run:
    """Reads the problem, and a user's plan if there is one, when it is made.

    With ``--plan``, the answer is about that plan, and the search only gives the one to set beside
    it.

    Args:
        model: The name of its package.
        arguments: The command's. Those that are neither shared by all commands nor named below
            describe the problem, and go to the model's ``read`` under the same names.
        choice: The flag that names a decision to evaluate, which ``--plan`` would contradict.
        for_search: Flags that only the search takes.
        for_simulation: Flags that have no use without ``--simulate``.
    """

    def __init__(
        self,
        model: str,
        arguments: dict[str, Any],
        *,
        choice: str = "",
        for_search: Sequence[str] = (),
        for_simulation: Sequence[str] = (),
    ) -> None:
        from prodmaint._reader import before_another_table
        from prodmaint.io import front_named, read_plan

        flags = ungrouped(arguments)
        self._front, self._limit = front_named(model), flags["time_limit"]
        self._stop_at = arguments["output"].call.stop_at
        self._delivery, self._clock = Delivery(arguments["output"]), Deadline(None)
        self._spare = MODELS[model].spare if self._delivery.worded else 0
        self._simulates, plan = flags["simulate"], flags["plan"]
        self.sampling = {k: flags[k] for k in ("runs", "seed") if flags.get(k) is not None}
        self.simulation_options: dict[str, Any] = {}
        """What the command adds for the model's ``simulate``, beside ``sampling``."""
        self._check_simulation([flag for flag in for_simulation if flags[flag] is not None])
        if plan is not None and flags.get(choice) is not None:
            wanted = "be left out, since --plan is the choice"
            raise InvalidInputError(choice, flags[choice], wanted)

        inputs = ungrouped(arguments, *_SHARED, choice, *for_search, *for_simulation)
        with nullcontext() if plan is None else before_another_table():
            self.problem = self._front.read(**inputs)
        if self._stop_at == "problem":
            raise Reached(self.problem)
        self._given = None
        if plan is not None:
            # Half of the time is for the best plan, if that is wanted too.
            share = 0.5 if self._delivery.worded else 1
            reading = partial(read_plan, plan, self.problem, **self.sampling)
            self._given = self.value(lambda: reading(time_limit=NEVER.limit()), share)

    def _check_simulation(self, given: list[str]) -> None:
        from prodmaint._reader import faults
        from prodmaint.simulation import RUNS, check_runs

        if self._simulates:
            check_runs(self.sampling.get("runs", RUNS))
        else:
            for flag in given:
                faults.warn(f"--{flag} has no effect without --simulate.")
        if "runs" in given:
            checks.non_negative("runs", self.sampling["runs"])

    @property
    def seconds(self) -> float | None:
        """What is left of the time limit for the search."""
        kept = self._spare + (_SIMULATION_SHARE if self._simulates else 0)
        return self._left and self._left * (1 - kept)

    @property
    def spare_seconds(self) -> float | None:
        """The time for a plan that the answer only compares with."""
        return self._left and min(self._left, self._spare * checks.time_limit(self._limit), 10)

    def search(self, find: Callable[..., Result[Any]], *given: Any, **options: Any) -> Result[Any]:
        """Call ``solve`` or ``evaluate`` on the problem, with what is left of the time limit."""
        if self._given and not self._delivery.worded:
            return self._given
        seconds = self.seconds
        with _progress.shown(seconds), _signals.searching():
            return find(self.problem, *given, time_limit=seconds, **options)

    def value(self, evaluate: Callable[[], Result[Any]], share: float = 1) -> Result[Any]:
        """Value the user's choice, in a share of the search's time. That may cut its runs short."""

        def attempt() -> Result[Any]:
            with _stage(self.seconds and share * self.seconds, _progress.valuing):
                return evaluate()

        return _despite_ctrl_c(attempt)

    def send(self, result: Result[Any], **extras: Any) -> None:
        """Deliver a result. The extras go to the model's ``answer``."""
        from prodmaint._reader import faults
        from prodmaint.io import doubts, notes_on, result_json, simulate, with_simulation

        for doubt in doubts(self.problem, self._given or result):
            faults.warn(doubt)
        if not self._delivery.worded:
            runs = self._simulated(partial(simulate, self.problem, result), attrgetter("runs"))
            if result is not self._given:  # That has its notes, with those of its own table.
                result = notes_on(self.problem, result).attached_to(replace(result))
            show(result_json(result, runs))
            return
        answer = _despite_ctrl_c(partial(self._answer, result, extras))
        plans = [self._given, result] if self._given else [result]
        adding = partial(with_simulation, answer, self.problem, *plans)
        added = self._simulated(adding, lambda added: added.settings["runs"])
        if self._stop_at == "answer":
            raise Reached(self.problem, plans[0], self._delivery.repeatable(added or answer))
        self._delivery.send(added or answer)

    def _answer(self, result: Result[Any], extras: dict[str, Any]) -> "Answer":
        from prodmaint.io import compare

        if self._given:
            return compare(self.problem, self._given, result)
        if self._spare:
            extras["time_limit"] = self.spare_seconds
        return self._front.answer(self.problem, result, **extras)

    def _simulated(self, simulate: Callable[..., T], runs_of: Callable[[T], int]) -> T | None:
        """Simulate if that was asked for. The limit and Ctrl-C end it, but do not cost the plan."""
        from prodmaint._reader import faults
        from prodmaint.simulation import RUNS

        if not self._simulates:
            return None
        found, wanted = None, self.sampling.get("runs", RUNS)
        with suppress(KeyboardInterrupt), _stage(self._left, _progress.simulating):
            found = simulate(**self.simulation_options, **self.sampling)
        if (done := 0 if found is None else runs_of(found)) < wanted:
            cause = "Ctrl-C" if STATE.pressed else "the time limit"
            faults.warn(f"The simulation was stopped by {cause}, after {done} of {wanted} runs.")
        return found

    @property
    def _left(self) -> float | None:
        left = checks.time_limit(self._limit) - self._clock.elapsed
        if STATE.pressed:
            left = min(left, _BRIEF_SECONDS)
        return None if left == math.inf else max(left, 1e-3)


@contextmanager
def _stage(seconds: float | None, words: Callable[..., str]) -> Iterator[None]:
    """Hold all the work of the block to a time limit and to Ctrl-C, and show its progress."""
    seconds = seconds and max(seconds, _BRIEF_SECONDS)
    with _progress.shown(seconds, words), _signals.searching(), limited(seconds):
        yield


def _despite_ctrl_c(step: Callable[[], T]) -> T:
    """Take a step without which there is no answer. After Ctrl-C it is brief, so try it again."""
    with suppress(KeyboardInterrupt):
        return step()
    return step()
