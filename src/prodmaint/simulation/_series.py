"""A machine's parts as the runs meet them."""

from collections.abc import Mapping

from prodmaint.lifetimes import Lifetime, Uncertainty, parts_of
from prodmaint.simulation._parts import Part


def parts_in_series(
    lifetime: Lifetime, uncertain: Mapping[str, Uncertainty], oldest: float, most: float = 1e6
) -> list[Part]:
    """Return a ``Part`` for each of ``parts_of(lifetime)``.

    Units that share one fit fail on their own, but are wrong about their lifetime together.
    """
    fits = [(part.lifetime, uncertain.get(part.name)) for part in parts_of(lifetime)]
    parts = [Part(fits.index(fit), *fit, oldest, most) for fit in fits]
    for number, part in enumerate(parts):
        part.stream += 2 * (number - fits.index(fits[number]))
    return parts
