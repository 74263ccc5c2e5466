"""The other titles that a column is known by. Patterns match a title's key, without accents."""

from prodmaint._reader.dates import folded
from prodmaint._reader.vocabulary import TITLES, any_of

_SHARED = {name: "|".join(patterns) for name, patterns in TITLES["shared"].items()}
_ALIASES = {
    role: any_of(pattern.format_map(_SHARED) for pattern in patterns)
    for role, patterns in TITLES["aliases"].items()
}
_OUTSIDE = {what: any_of(patterns) for what, patterns in TITLES["outside"].items()}
FITTED = any_of(TITLES["fitted"])
STATUS = any_of(TITLES["status"])
UNITS = any_of(TITLES["units"])
UNIT_OF_MEASURE = any_of(TITLES["unit_of_measure"])
TOTAL = any_of(TITLES["total"])


def is_alias(role: str, key: str) -> bool:
    return role in _ALIASES and _ALIASES[role].fullmatch(folded(key[:80])) is not None


def outside(key: str) -> str | None:
    """Return what a title asks for, if that lies outside the models."""
    return next((what for what, form in _OUTSIDE.items() if form.search(folded(key))), None)
