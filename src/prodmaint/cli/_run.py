"""How a command for a user's own tables reads them and delivers its answer."""

import shutil
import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from prodmaint import InvalidInputError, ProdmaintError, Result
from prodmaint._base import checks, stored
from prodmaint._base.models import MODELS
from prodmaint._engine.deadline import Deadline
from prodmaint.cli._flags import without
from prodmaint.cli._streams import show, tell

if TYPE_CHECKING:
    from prodmaint.io import Answer

T = TypeVar("T")


class Delivery:
    """Where an answer will go. It is made first, to refuse a bad folder before a long search."""

    def __init__(
        self, as_json: bool, out: Path | None, force: bool, *sources: str | None, main: str = "plan"
    ) -> None:
        from prodmaint._show.answer import file_names

        self._as_json, self._out, self._force, self._sources = as_json, out, force, sources
        self.worded = not as_json or out is not None
        """Whether more than the JSON is wanted."""
        self._check(file_names(main, work_list=main == "plan"))

    def send(self, answer: "Answer") -> None:
        """Save first, since whatever reads our output may stop before its end."""
        from prodmaint._show.answer import files_of

        self._check(files_of(answer))
        on_terminal = sys.stdout is not None and sys.stdout.isatty()
        width = min(shutil.get_terminal_size().columns, 100) if on_terminal else None
        shown = answer.json() if self._as_json else answer.text(width) + "\n"
        try:
            saved = [] if self._out is None else answer.save(self._out, force=self._force)
        except ProdmaintError:
            show(shown)  # A full disk must not cost the search its answer too.
            raise
        show(shown)
        if saved:
            tell(f"Saved in {self._out}: {', '.join(path.name for path in saved)}.")

    def _check(self, names: list[str]) -> None:
        if self._out is None:
            return
        # A source may end in :Sheet.
        paths = (path for s in self._sources if s for path in (s, s.rpartition(":")[0]))
        inputs = {Path(path).resolve() for path in paths}
        for path in (self._out / name for name in names):
            if path.resolve() in inputs:
                raise ProdmaintError(
                    f"{path} is an input, and is never replaced. Choose another --out."
                )
        stored.check_free(self._out, names, self._force)


class Run:
    """One call of a model's command: it reads the problem, keeps the time and sends the answer.

    ``flags`` are the command's arguments. Those that are neither shared by all commands nor named
    in ``for_search`` describe the problem, and go to the model's ``read`` under the same names.
    With ``--plan``, the answer is about that plan, and the search only gives the one to set beside
    it. The flags in ``for_simulation`` have no use without ``--simulate``.
    """

    def __init__(
        self,
        model: str,
        flags: dict[str, Any],
        *for_search: str,
        for_simulation: Sequence[str] = (),
    ) -> None:
        from prodmaint._reader import before_another_table, faults, notes_of
        from prodmaint._reader.calendar import due_flag
        from prodmaint.io import read_plan
        from prodmaint.simulation import RUNS, check_runs

        self._io, self._limit = import_module(f"prodmaint.io.{model}"), flags["time_limit"]
        as_json, out, force = (flags[name] for name in ("as_json", "out", "force"))
        texts = [value for value in flags.values() if isinstance(value, str)]
        self._delivery, self._clock = Delivery(as_json, out, force, *texts), Deadline(None)
        self._spare = MODELS[model].spare * self._delivery.worded
        self.sampling = {k: flags[k] for k in ("runs", "seed") if flags.get(k) is not None}
        given = {name: flags[name] for name in for_simulation if flags[name] is not None}
        if flags["simulate"]:
            check_runs(self.sampling.get("runs", RUNS))
        for flag in given if not flags["simulate"] else ():
            faults.warn(f"--{flag} has no effect without --simulate.")
        plan, others = flags["plan"], ("method", "time_limit", "runs", "seed", "plan", "simulate")
        for flag in {"cycle", "sequence", "interval", "window"}.intersection(for_search):
            if plan is not None and flags[flag] is not None:
                raise InvalidInputError(
                    flag, flags[flag], "be left out, since --plan is the choice"
                )
        with nullcontext() if plan is None else before_another_table():
            self.problem = self._io.read(**without(flags, *others, *for_search, *for_simulation))
        if "due" in given:
            given["due"] = due_flag(
                given["due"], notes_of(self.problem).calendar, flags["date_order"]
            )
        given = {name: checks.non_negative(name, value) for name, value in given.items()}
        self._simulation = given | self.sampling if flags["simulate"] else None
        self._given = None
        if plan is not None:
            # Half of the time is for the best plan, if that is wanted too.
            limit = self._limit and self._left / (1 + self._delivery.worded)
            self._given = read_plan(plan, self.problem, time_limit=limit, **self.sampling)

    @property
    def seconds(self) -> float | None:
        """What reading has left of the time limit for the search."""
        return None if self._limit is None else self._left * (1 - self._spare)

    @property
    def spare_seconds(self) -> float:
        """The time for a plan that the answer only compares with."""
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
        from prodmaint._reader import faults, notes_of
        from prodmaint._show.answer import json_with
        from prodmaint.io import compare, result_json, simulate, with_simulation

        notes = notes_of(self._given or self.problem)
        for doubt in notes.doubts(self._given or result):
            faults.warn(doubt)
        if not self._delivery.worded:
            runs = self._simulated(partial(simulate, self.problem, result))
            show(json_with(result_json(result, runs), notes, result))
            return
        if self._given:
            plans, answer = [self._given, result], compare(self.problem, self._given, result)
        else:
            extras |= {"time_limit": self.spare_seconds} if self._spare else {}
            plans, answer = [result], self._io.answer(self.problem, result, **extras)
        added = self._simulated(partial(with_simulation, answer, self.problem, *plans))
        self._delivery.send(added or answer)

    def _simulated(self, simulate: Callable[..., T]) -> T | None:
        """Simulate if that was asked for. Ctrl-C ends it early, and does not cost the plan."""
        from prodmaint._reader import faults
        from prodmaint.cli import _progress, _signals

        if self._simulation is None:
            return None
        progress = _progress.shown(None, _progress.simulating)
        with progress, _signals.searching(), suppress(KeyboardInterrupt):
            return simulate(**self._simulation)
        faults.warn("The simulation was stopped before it had any runs.")
        return None

    @property
    def _left(self) -> float:
        return max(checks.time_limit(self._limit) - self._clock.elapsed, 1e-3)
