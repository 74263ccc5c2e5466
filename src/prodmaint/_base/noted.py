"""Let a frozen value carry notes on where it came from, such as how its tables were read."""

from collections.abc import Callable
from dataclasses import InitVar, dataclass, field
from functools import wraps
from typing import TYPE_CHECKING, Any


@dataclass(frozen=True)
class Noted:
    # An init-only variable goes along with `replace`, a copy and a pickle. But it is no field, and
    # so takes no part in equality, hash, repr or `asdict`, which stay those of the plain value.
    if not TYPE_CHECKING:  # mypy would have every `__post_init__` take it.
        _notes: InitVar[object] = field(default=None, kw_only=True)

        def __post_init__(self, notes: object) -> None:
            _keep(self, notes)

    def __init_subclass__(cls, **options: Any) -> None:
        """Take the notes off the call of a subclass's own check, which need not know of them."""
        super().__init_subclass__(**options)
        if check := vars(cls).get("__post_init__"):
            cls.__post_init__ = _keeping_notes(check)  # type: ignore[attr-defined]


def _keeping_notes(check: Callable[..., None]) -> Callable[..., None]:
    @wraps(check)
    def keep_and_check(self: Noted, notes: object = None, *others: object) -> None:
        _keep(self, notes)
        check(self, *others)

    return keep_and_check


def _keep(value: Noted, notes: object) -> None:
    if notes is not None:
        object.__setattr__(value, "_notes", notes)
