"""The errors that a user's input can cause. Anything else that is raised is a fault of ours."""

import reprlib

_brief = reprlib.Repr()
_brief.maxstring = _brief.maxother = 120


class ProdmaintError(Exception):
    """The base of all our errors. Its message is fit to show to a user."""


class InvalidInputError(ProdmaintError, ValueError):
    """A field has a value that the model cannot use.

    ``owner`` says whose field it is, such as ``item 'A'``, and is empty for a setting.
    """

    def __init__(self, field: str, value: object, requirement: str, owner: str = "") -> None:
        super().__init__(field, value, requirement, owner)
        self.field = field
        self.value = value
        self.requirement = requirement
        self.owner = owner

    def __str__(self) -> str:
        shown = str(self.value) if isinstance(self.value, float) else _brief.repr(self.value)
        prefix = f"{self.owner}: " if self.owner else ""
        return f"{prefix}{self.field} is {shown}, but must {self.requirement}."


class EntryError(InvalidInputError):
    """One entry of a list has such a value. Whoever made the list can say where it came from."""

    def __init__(self, column: str, position: int, value: object, requirement: str) -> None:
        super().__init__(f"{column}[{position}]", value, requirement)
        self.args = column, position, value, requirement  # A pickle makes it again from these.
        self.column, self.position = column, position


class InfeasibleError(ProdmaintError, ValueError):
    """The input is valid, but no plan can satisfy it."""

    period: int | None = None
    """In lot sizing, the first period that cannot be served, counted from 1."""


class NoPlanError(ProdmaintError):
    """The search ended before it found a plan or proved that there is none."""
