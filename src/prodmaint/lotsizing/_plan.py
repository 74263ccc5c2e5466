"""A calendar with its lots, in plain values."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Lots:
    """What is made and held of one item, period by period."""

    item: str
    production: tuple[float, ...]
    """x"""
    inventory: tuple[float, ...]
    """I: at the end of the period."""
    setups: tuple[bool, ...]
    """y"""
    load: tuple[float, ...]
    """The capacity that it takes, set-up included."""


@dataclass(frozen=True)
class Plan:
    """When to maintain and what to make."""

    calendar: tuple[int, ...]
    """The periods that open with a PM."""
    lots: tuple[Lots, ...]
    nominal_capacity: tuple[float, ...]
    capacity: tuple[float, ...]
    """What maintenance leaves of it."""
    failures: tuple[float, ...]
    """The expected number in each period."""
