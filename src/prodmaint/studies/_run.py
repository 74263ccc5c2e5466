"""Hand out the tasks that have no checkpoint yet, and gather the results."""

import inspect
import json
import sys
from collections.abc import Callable, Generator, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from prodmaint import InvalidInputError, ProdmaintError
from prodmaint._base import checks
from prodmaint._base.ctrl_c import whole_or_stopped
from prodmaint.studies._checkpoints import Checkpoints

Tasks = Mapping[str, Mapping[str, Any]]
Finished = Generator[tuple[str, Any], None, None]


def run(
    function: Callable[..., Any],
    tasks: Tasks,
    *,
    checkpoints: str | Path | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> dict[str, Any]:
    """Call ``function(**arguments)`` for each task; return the results by name, in task order.

    Arguments and results pass through JSON, so a tuple arrives as a list. The answer is then the
    same whether a result was computed here, on a cluster or by an earlier run.

    ``checkpoints`` is a folder that keeps each result as soon as it is known. ``scheduler`` is the
    address of a Dask scheduler. ``progress`` shows a bar if stderr is a terminal.
    """
    if not inspect.isfunction(function) or "<" in function.__qualname__:
        raise InvalidInputError("function", function, "be defined at the top level of a module")
    checks.instance("tasks", tasks, Mapping)
    tasks = {name: _arguments(name, arguments) for name, arguments in tasks.items()}
    store = None if checkpoints is None else Checkpoints(Path(checkpoints), function, tasks)
    results = {} if store is None else store.load()

    if waiting := {name: arguments for name, arguments in tasks.items() if name not in results}:
        if scheduler is None:
            work = _here(function, waiting)
        else:
            work = _on_dask(function, waiting, checks.text("scheduler", scheduler))
        with closing(work), _bar(shown=progress and sys.stderr.isatty()) as bar:
            counter = bar.add_task("Tasks", total=len(tasks), completed=len(results))
            for name, result in work:
                results[name] = result if store is None else store.save(name, result)
                bar.advance(counter)
    return {name: results[name] for name in tasks}


def _arguments(name: str, arguments: Mapping[str, Any]) -> Any:
    owner = f"task {checks.text('the name of a task', name)!r}"
    checks.instance("arguments", arguments, Mapping, owner)
    return _through_json("arguments", dict(arguments), owner)


def _through_json(field: str, value: Any, owner: str) -> Any:
    try:
        return json.loads(json.dumps(value, allow_nan=False))
    except (TypeError, ValueError) as error:
        raise InvalidInputError(field, value, f"be JSON ({error})", owner) from None


def _perform(function: Callable[..., Any], name: str, arguments: str) -> tuple[str, Any]:
    """Do one task. Its arguments come as text, which Dask does not search for keys to replace."""
    try:
        result = function(**json.loads(arguments))
    except Exception as error:
        error.add_note(f"In task {name!r}.")
        raise
    return name, _through_json("the result", result, f"task {name!r}")


def _here(function: Callable[..., Any], tasks: Tasks) -> Finished:
    for name, arguments in tasks.items():
        with whole_or_stopped():
            finished = _perform(function, name, json.dumps(arguments))
        yield finished


def _on_dask(function: Callable[..., Any], tasks: Tasks, address: str) -> Finished:
    try:
        import distributed

        from prodmaint.studies._cluster import connect
    except ImportError:
        raise ProdmaintError("A scheduler needs Dask: install prodmaint[dask].") from None
    with connect(address) as client:
        futures = [
            client.submit(_perform, function, name, json.dumps(arguments), pure=False)
            for name, arguments in tasks.items()
        ]
        try:
            for future in distributed.as_completed(futures, loop=client.loop):
                yield future.result()
        except (distributed.KilledWorker, distributed.CancelledError) as error:
            raise ProdmaintError(f"The Dask cluster at {address} gave up: {error}") from None


def _bar(shown: bool) -> Progress:
    return Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=Console(stderr=True, quiet=not shown, force_jupyter=False),
        disable=not shown,
        redirect_stdout=False,
    )
