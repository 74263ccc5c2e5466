"""One call of a model's command: read the problem, keep the time, and send the answer."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from prodmaint import InvalidInputError, Result
from prodmaint._base import checks
from prodmaint._base.models import MODELS
from prodmaint._engine.deadline import Deadline
from prodmaint.cli._delivery import Delivery
from prodmaint.cli._groups import ungrouped
from prodmaint.cli._streams import show

T = TypeVar("T")

# The arguments that say how to plan and answer, and so are no part of the problem.
_SHARED = ("method", "time_limit", "runs", "seed", "valuing", "output")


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
        texts = [value for value in flags.values() if isinstance(value, str)]
        self._delivery, self._clock = Delivery(arguments["output"], *texts), Deadline(None)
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
        self._given = None
        if plan is not None:
            # Half of the time is for the best plan, if that is wanted too.
            share = 0.5 if self._delivery.worded else 1
            limit = self._limit and share * self._left
            self._given = read_plan(plan, self.problem, time_limit=limit, **self.sampling)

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
        """What reading has left of the time limit for the search."""
        return None if self._limit is None else self._left * (1 - self._spare)

    @property
    def spare_seconds(self) -> float | None:
        """The time for a plan that the answer only compares with."""
        if self._limit is None:
            return None
        return float(min(self._left, self._spare * self._limit, 10))

    def search(self, find: Callable[..., Result[Any]], *given: Any, **options: Any) -> Result[Any]:
        """Call ``solve`` or ``evaluate`` on the problem, with what is left of the time limit."""
        from prodmaint.cli import _progress, _signals

        if self._given and not self._delivery.worded:
            return self._given
        seconds = self.seconds
        with _progress.shown(seconds), _signals.searching():
            return find(self.problem, *given, time_limit=seconds, **options)

    def send(self, result: Result[Any], **extras: Any) -> None:
        """Deliver a result. The extras go to the model's ``answer``."""
        from prodmaint._reader import faults
        from prodmaint.io import compare, doubts, notes_on, result_json, simulate, with_simulation

        for doubt in doubts(self.problem, self._given or result):
            faults.warn(doubt)
        if not self._delivery.worded:
            runs = self._simulated(partial(simulate, self.problem, result))
            if result is not self._given:  # That has its notes, with those of its own table.
                result = notes_on(self.problem, result).attached_to(replace(result))
            show(result_json(result, runs))
            return
        if self._given:
            plans, answer = [self._given, result], compare(self.problem, self._given, result)
        else:
            if self._spare:
                extras["time_limit"] = self.spare_seconds
            plans, answer = [result], self._front.answer(self.problem, result, **extras)
        added = self._simulated(partial(with_simulation, answer, self.problem, *plans))
        self._delivery.send(added or answer)

    def _simulated(self, simulate: Callable[..., T]) -> T | None:
        """Simulate if that was asked for. Ctrl-C ends it early, and does not cost the plan."""
        from prodmaint._reader import faults
        from prodmaint.cli import _progress, _signals

        if not self._simulates:
            return None
        progress = _progress.shown(None, _progress.simulating)
        with progress, _signals.searching(), suppress(KeyboardInterrupt):
            return simulate(**self.simulation_options, **self.sampling)
        faults.warn("The simulation was stopped before it had any runs.")
        return None

    @property
    def _left(self) -> float:
        return max(checks.time_limit(self._limit) - self._clock.elapsed, 1e-3)
