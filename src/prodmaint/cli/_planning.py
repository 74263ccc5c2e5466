"""What the commands for a user's own tables share: their flags, and how they deliver an answer."""

import shutil
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from prodmaint import ProdmaintError, _checks, _stored

if TYPE_CHECKING:
    from prodmaint.io import Answer

DEFAULT_SECONDS = 60.0

Kind = Literal["weibull", "gamma", "lognormal"]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Save the plan, a figure and a report here.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace files that exist.")]
Encoding = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Of CSV files, such as cp1250. Found if left out."),
]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", help="Then return the best plan so far, as Ctrl-C does.")
]
Seed = Annotated[int, typer.Option(help="Of the random numbers.")]
Runs = Annotated[int | None, typer.Option(help="Simulated runs behind an estimate.")]
DowntimeCost = Annotated[float, typer.Option(help="For each hour of a stop.")]


class Delivery:
    """Where an answer will go. It is made first, to refuse a bad folder before a long search."""

    def __init__(
        self, as_json: bool, out: Path | None, force: bool, *sources: str | None, main: str = "plan"
    ) -> None:
        from prodmaint.io._answer import file_names

        self._as_json, self._out, self._force = as_json, out, force
        self._start = time.monotonic()
        if out is None:
            return
        # A source may end in :Sheet.
        inputs = {Path(path).resolve() for s in sources if s for path in (s, s.rpartition(":")[0])}
        for path in (out / name for name in file_names(main)):
            if path.resolve() in inputs:
                raise ProdmaintError(
                    f"{path} is an input, and is never replaced. Choose another --out."
                )
        _stored.check_free(out, file_names(main), force)

    def left(self, time_limit: float) -> float:
        """Return what reading and solving have so far left of a time limit."""
        return max(_checks.time_limit(time_limit) - (time.monotonic() - self._start), 1e-3)

    def send(self, answer: "Answer") -> None:
        width = min(shutil.get_terminal_size().columns, 100) if sys.stdout.isatty() else None
        print(answer.json() if self._as_json else f"{answer.text(width)}\n", end="", flush=True)
        if self._out is not None:
            names = ", ".join(path.name for path in answer.save(self._out, force=self._force))
            print(f"Saved in {self._out}: {names}.", file=sys.stderr)
