"""Run HiGHS so that it can be stopped: on a thread, or for a large program in its own process.

HiGHS looks at the clock and at its caller only between steps, and on a large program one step can
take minutes. This file is also the script of that process, so it needs nothing of the package.
"""

import math
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import IO, TYPE_CHECKING, Any

import highspy
import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from prodmaint._engine.deadline import Deadline

Floats = NDArray[np.float64]
# The arguments of passModel, the options, and the columns and values of a start if there is one.
Job = tuple[tuple[Any, ...], dict[str, Any], tuple[NDArray[np.int64], Floats] | None]
# The best values so far, the bound, whether the search has finished, and what broke it, if any.
Report = tuple[Floats | None, float, bool, str]

_Status = highspy.HighsModelStatus
_STOPPED = (_Status.kTimeLimit, _Status.kSolutionLimit, _Status.kInterrupt)
# On its own like this, a process does not hear the terminal's Ctrl-C.
_APART: dict[str, Any] = {"start_new_session": True}
if sys.platform == "win32":
    _APART = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}


def run_here(job: Job, deadline: "Deadline") -> Report:
    """Run HiGHS on a thread of its own, so that this one can hear Ctrl-C and ask it to stop."""
    highs = _load(job)
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(not deadline.left))
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(_run, highs)
        while not running.done():
            _wait(running, deadline)
        running.result()
    return _outcome(highs)


def run_apart(job: Job, deadline: "Deadline") -> Report:
    """Run HiGHS in a process that reports as it goes, and end that process at the deadline."""
    with tempfile.TemporaryFile() as complaints:
        process = subprocess.Popen(
            [sys.executable, "-P", __file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=complaints,
            **_APART,
        )
        with ThreadPoolExecutor(1) as pool:
            try:
                listening = pool.submit(_listen, job, process)
                while deadline.left and not listening.done():
                    _wait(listening, deadline)
                if died := listening.done() and not listening.result()[1]:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(5)  # Or its exit code would be that of our own kill.
            finally:
                process.kill()
        with suppress(OSError):
            process.communicate()
        report = listening.result()[0]
        if not died:
            return report
        complaints.seek(0)
        return *report[:3], _death(process.returncode, complaints.read())


def _run(highs: Any) -> None:
    """Run, and then let go of this thread's scheduler, as highspy's own threads do.

    On Windows, a thread that ends while it still has one can deadlock.
    """
    try:
        highs.run()
    finally:
        # Newer releases have a reset for one thread, and older ones call that the global one.
        getattr(highs, "resetThreadScheduler", highs.resetGlobalScheduler)(False)


def _death(code: int, complaints: bytes) -> str:
    if code < 0:
        hint = ", as when memory runs out" if code == -9 else ""
        return f"its process was ended by signal {-code} ({signal.strsignal(-code)}){hint}"
    last_line = complaints.decode(errors="replace").strip().splitlines()[-1:]
    return ": ".join([f"its process exited with code {code}", *last_line])


def _wait(future: Future[Any], deadline: "Deadline") -> None:
    try:
        wait([future], timeout=0.05)
    except KeyboardInterrupt:
        deadline.stop()


def _listen(job: Job, process: subprocess.Popen[bytes]) -> tuple[Report, bool]:
    """Send the job, and gather reports until the process ends. Say whether it sent its last."""
    assert process.stdin and process.stdout
    report: Report = (None, -math.inf, False, "")
    last = False
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        _send(job, process.stdin)
        while not last:
            (values, bound, finished, fault), last = pickle.load(process.stdout)
            report = (report[0] if values is None else values, bound, finished, fault)
    return report, last


def _send(message: Job | tuple[Report, bool], pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _load(job: Job) -> Any:
    model, options, start = job
    highs = highspy.Highs()
    highs.silent()
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.passModel(*model)
    if start is not None:
        columns, values = start
        highs.setSolution(len(columns), columns.astype(np.int32), values)
    return highs


def _outcome(highs: Any) -> Report:
    status, info = highs.getModelStatus(), highs.getInfo()
    # No cost is negative, so none of our programs is unbounded.
    if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
        return None, math.inf, True, ""
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    values = np.array(highs.getSolution().col_value) if found else None
    if status == _Status.kOptimal and found:
        return values, info.objective_function_value, True, ""
    if status not in _STOPPED:
        return values, -math.inf, False, f"it ended with {highs.modelStatusToString(status)!r}"
    # Without a count of nodes, the search did not start and its bound means nothing.
    return values, info.mip_dual_bound if info.mip_node_count >= 0 else -math.inf, False, ""


def _serve(tell: Callable[[tuple[Report, bool]], None]) -> None:
    highs = _load(pickle.load(sys.stdin.buffer))
    told = -math.inf

    def tell_bound(event: Any) -> None:
        nonlocal told
        if event.data_out.mip_dual_bound > told:
            told = event.data_out.mip_dual_bound
            tell(((None, told, False, ""), False))

    def end_with_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(0)

    threading.Thread(target=end_with_parent, daemon=True).start()
    highs.cbMipInterrupt.subscribe(tell_bound)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: tell(((np.array(event.data_out.mip_solution), told, False, ""), False))
    )
    highs.run()
    tell((_outcome(highs), True))


if __name__ == "__main__":
    # HiGHS prints a few things even when silenced, and they must stay out of the reports.
    with os.fdopen(os.dup(1), "wb") as reports:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        _serve(lambda report: _send(report, reports))
