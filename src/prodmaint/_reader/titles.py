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
JOB, MACHINE = (
    any_of(f"({pattern})({_SHARED['numbered']})?" for pattern in TITLES["shop"][role])
    for role in ("job", "machine")
)
_NAMING = [JOB, MACHINE, any_of(TITLES["shared"]["numbered"])]
_NAMING += [_ALIASES[role] for role in ("unit", "component", "item")]


def is_alias(role: str, key: str) -> bool:
    return role in _ALIASES and _ALIASES[role].fullmatch(folded(key[:80])) is not None


def names_rows(key: str) -> bool:
    """Say whether a title is a word for a job, a machine, a part or an item, or for its id."""
    return any(form.fullmatch(folded(key[:80])) for form in _NAMING)


def outside(key: str) -> str | None:
    """Return what a title asks for, if that lies outside the models."""
    return next((what for what, form in _OUTSIDE.items() if form.search(folded(key))), None)
