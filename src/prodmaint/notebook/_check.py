"""The check of a student's function against the library."""

import math
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import deepcopy
from numbers import Real
from typing import Any

import numpy as np
from IPython.display import display

Function = Callable[..., Any]

# An object that takes more characters than this is shown by its name, or a result by its type.
_LONGEST = 60


def check(
    function: Function,
    reference: Function,
    inputs: Iterable[Sequence[Any]],
    *,
    hint: str,
    mistakes: Mapping[str, Function] | None = None,
    tolerance: float = 1e-6,
) -> None:
    """Say whether a student's function agrees with a reference, or else where it first does not.

    No fault of the function stops the notebook. One that raises ``NotImplementedError`` counts as
    not done yet. The output's metadata has ``check``: ``passed``, ``failed`` or ``not done``.

    Args:
        function: The student's.
        reference: Takes the same arguments, and returns what is expected: a number, a text, or a
            list, tuple, set or dict of such values. Only in a set is the order free.
        inputs: The arguments of each call.
        hint: Markdown, for a wrong result that none of ``mistakes`` explains.
        mistakes: For the hint at each likely mistake, a function that makes it.
        tolerance: The share by which a number may be off.
    """
    calls = [tuple(arguments) for arguments in inputs]
    for number, arguments in enumerate(calls, 1):
        failed = f"✗ **Not right yet**, on input {number} of {len(calls)}:"
        call = f"- The call: `{_call(function, arguments)}`"
        try:
            result = _plain(function(*map(_own_copy, arguments)))
        except NotImplementedError as error:
            missing = traceback.extract_tb(error.__traceback__)[-1].name
            _report("not done", f"○ **Not done yet.** Write `{missing}`, and run this check again.")
            return
        except Exception as error:
            raised = f"- It raised `{type(error).__name__}: {error}`{_place(error, function)}"
            _report("failed", failed, f"{call}\n{raised}", "Run that call to see the traceback.")
            return
        expected = _plain(reference(*arguments))
        if _agree(result, expected, tolerance):
            continue
        facts = f"{call}\n- It returned: `{_text(result)}`\n- Expected: `{_text(expected)}`"
        if isinstance(result, list) and isinstance(expected, list):
            facts += _first_difference(result, expected, tolerance)
        if result is None:
            hint = "Does each way through your function end in a `return`?"
        elif isinstance(expected, Real) and not isinstance(result, Real):
            hint = "Return just one number."
        for advice, mistaken in (mistakes or {}).items():
            if _agree(result, _plain(mistaken(*arguments)), tolerance):
                hint = advice
                break
        _report("failed", failed, facts, f"Hint: {hint}")
        return
    _report("passed", f"✓ **Right** on all {len(calls)} inputs.")


def _report(verdict: str, *paragraphs: str) -> None:
    display({"text/markdown": "\n\n".join(paragraphs)}, metadata={"check": verdict}, raw=True)


def _own_copy(argument: Any) -> Any:
    """Keep a function that changes its argument from changing what the reference gets."""
    return deepcopy(argument) if isinstance(argument, list | dict | set | np.ndarray) else argument


def _plain(value: Any) -> Any:
    """Turn arrays, tuples and generators into lists, and NumPy's numbers into Python's."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, set | frozenset):
        return {entry.item() if isinstance(entry, np.generic) else entry for entry in value}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(entry) for entry in value]
    return value


def _agree(result: Any, expected: Any, tolerance: float) -> bool:
    if isinstance(expected, Real):
        # The second tolerance lets the rounding error of a sum pass for 0.
        return isinstance(result, Real) and math.isclose(
            result, expected, rel_tol=tolerance, abs_tol=0 if expected else tolerance
        )
    if not isinstance(expected, list | set | dict):
        return bool(result == expected)
    if not isinstance(result, list | set | dict) or len(result) != len(expected):
        return False
    if isinstance(expected, set):
        return all(entry in list(result) for entry in expected)
    if isinstance(expected, dict):
        return isinstance(result, dict) and all(
            key in result and _agree(result[key], entry, tolerance)
            for key, entry in expected.items()
        )
    return isinstance(result, list) and all(
        _agree(theirs, ours, tolerance) for theirs, ours in zip(result, expected, strict=True)
    )


def _first_difference(result: list[Any], expected: list[Any], tolerance: float) -> str:
    for index, (theirs, ours) in enumerate(zip(result, expected, strict=False)):
        if not _agree(theirs, ours, tolerance):
            return f"\n- They first differ at index {index}: `{_text(theirs)}` for `{_text(ours)}`"
    return f"\n- Its length is {len(result)}, and should be {len(expected)}"


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.7g}"
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, set) and value:
        return f"{{{', '.join(sorted(map(_text, value)))}}}"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key!r}: {_text(entry)}' for key, entry in value.items())}}}"
    return repr(value) if len(repr(value)) <= _LONGEST else f"{type(value).__name__}(...)"


def _call(function: Function, arguments: Sequence[Any]) -> str:
    """Return a call as the student could type it."""
    variables = getattr(function, "__globals__", {})
    texts = []
    for argument in arguments:
        names = [name for name, value in variables.items() if value is argument and name[0] != "_"]
        is_long = len(repr(argument)) > _LONGEST
        texts.append(names[0] if names and is_long else repr(argument))
    return f"{getattr(function, '__name__', 'function')}({', '.join(texts)})"


def _place(error: Exception, function: Function) -> str:
    """Return the student's own line at which an error arose, and not one of a library."""
    place = ""
    frames = traceback.walk_tb(error.__traceback__)
    for (frame, _), summary in zip(frames, traceback.extract_tb(error.__traceback__), strict=True):
        if frame.f_globals is getattr(function, "__globals__", None) and summary.line:
            place = f"\n- In `{summary.name}`, at: `{summary.line}`"
    return place
