"""What the property tests draw from: round numbers, which make ties, of very mixed sizes."""

from dataclasses import replace

import pytest
from hypothesis import strategies as st

from prodmaint.lifetimes import Gamma, Lognormal, Weibull
from tests.lifetimes import own

# A warning from a solver says that a check has failed.
NO_WARNINGS = pytest.mark.filterwarnings("error::UserWarning")

UNITS = st.sampled_from([1, 1e-9, 1e9, 1e-6, 1e6, 1 / 60, 3600, 7e-4])


def sizes(*exponents):
    """Draw a positive number of up to two digits, times one of these powers of ten."""
    digits = st.integers(1, 30)
    return st.builds(lambda n, e: float(f"{n}e{e}"), digits, st.sampled_from(exponents))


def or_zero(numbers):
    return st.tuples(st.integers(0, 6), numbers).map(lambda pair: 0.0 if pair[0] == 6 else pair[1])


COSTS = or_zero(sizes(0, 0, 0, 0, 0, 1, 1, 2, -1, -4, 4, 7))


TURNING = [kind(1) for kind in own.KINDS]


def lifetimes(scales):
    """Draw one of our families or, as often, a bathtub, a mixture or a hazard with two humps."""
    shapes = st.sampled_from([2, 3, 1, 0.5, 0.9, 1.1, 1.5, 5])
    kinds = st.sampled_from([Weibull, Gamma, Lognormal])
    standard = st.builds(lambda kind, *values: kind(*values), kinds, shapes, scales)
    return standard | st.builds(
        lambda life, n: scaled(life, scale=n), st.sampled_from(TURNING), scales
    )


def rows(row, least, most):
    """Draw a list of named rows: ``row`` takes a name and returns a strategy."""
    counts = st.sampled_from(range(most, least - 1, -1))
    return counts.flatmap(lambda n: st.tuples(*(row(f"R{k}") for k in range(n))))


def scaled(record, **factors):
    """Return a copy with these fields multiplied, be they numbers, lists or lifetimes."""

    def times(value, factor):
        if hasattr(value, "scale"):
            return replace(value, scale=value.scale * factor)
        if isinstance(value, tuple):
            return [each * factor for each in value]
        return None if value is None else value * factor

    return replace(record, **{name: times(getattr(record, name), f) for name, f in factors.items()})


def close(value, stake=0):
    """Equal to within the precision of two proofs. Unlike approx alone, it knows no unit."""
    return pytest.approx(value, rel=3e-9, abs=3e-9 * stake)
