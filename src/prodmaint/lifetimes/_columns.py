"""Checks for whole columns of numbers. An error names the first bad entry, as in ``time[3]``."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._base.errors import EntryError
from prodmaint.lifetimes._distributions import Floats

Flags = NDArray[np.bool_]


def amounts(field: str, values: Any, size: int | None = None) -> Floats:
    """Accept a list or an array of finite numbers of at least 0."""
    array = _array(field, values, size)
    if array.dtype.kind not in "fiu":
        array = np.array([_finite(field, position, value) for position, value in enumerate(values)])
    numbers = array.astype(float, copy=False)
    require(field, numbers, np.isfinite(numbers), "be a finite number")
    require(field, numbers, numbers >= 0, "be at least 0")
    return numbers


def flags(field: str, values: Any, size: int) -> Flags:
    """Accept a list or an array of booleans, or of zeros and ones."""
    array = _array(field, values, size)
    if array.dtype.kind in "fiu":
        require(field, array, (array == 0) | (array == 1), "be True or False")
    elif array.dtype.kind != "b":
        for position, value in enumerate(values):
            if not isinstance(value, int | float | np.bool_ | np.number) or value not in (0, 1):
                raise EntryError(field, position, value, "be True or False")
    return array.astype(bool, copy=False)


def require(field: str, values: NDArray[Any], valid: Flags, requirement: str) -> None:
    if not valid.all():
        position = int(valid.argmin())
        raise EntryError(field, position, values[position].item(), requirement)


def _finite(field: str, position: int, value: object) -> float:
    try:
        return checks.finite(field, value)
    except InvalidInputError as error:
        raise EntryError(field, position, error.value, error.requirement) from None


def _array(field: str, values: Any, size: int | None) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:  # Some entries are lists.
        array = np.fromiter(values, dtype=object)
    if array.ndim != 1:
        raise InvalidInputError(field, values, "be a list")
    if size is not None and len(array) != size:
        raise InvalidInputError(f"the length of {field}", len(array), f"be {size}")
    return array
