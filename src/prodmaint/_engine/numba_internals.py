"""Use numba's private parts only while they are as we know them.

What we build on them is a comfort, such as mending a damaged cache. Under a numba that has changed
them we do without it, and the searches run as they would for anyone who wrote ``cache=True``.
"""

import inspect
from collections.abc import Mapping
from contextlib import AbstractContextManager, suppress
from operator import attrgetter


def unless_changed() -> AbstractContextManager[None]:
    """Leave a block quietly where it meets a name, a key or a signature that numba has changed."""
    return suppress(AttributeError, ImportError, LookupError, TypeError, ValueError)


def expect(owner: object, members: Mapping[str, list[str] | None]) -> None:
    """Raise unless each dotted name exists, and takes these parameters if they are given."""
    for name, parameters in members.items():
        member = attrgetter(name)(owner)
        if parameters is not None and list(inspect.signature(member).parameters) != parameters:
            raise TypeError(f"{name} does not take {parameters}")
