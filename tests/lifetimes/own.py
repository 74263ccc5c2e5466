"""Lifetimes whose hazards turn, for the tests of every model."""

import numpy as np

from prodmaint import lifetimes


def bathtub(scale, early=0.5):
    return lifetimes.from_hazard(lambda t: early * (t / scale) ** 0.5 + (t / scale) ** 4)


def mixture(scale, weak=0.4):
    """Its hazard rises, falls and rises again. Written like this, its survival underflows."""

    def survival(x):
        return weak * np.exp(-((x / 0.4) ** 6)) + (1 - weak) * np.exp(-((x / 2) ** 3))

    return lifetimes.from_hazard(lambda t: -np.log(survival(t / scale)))


def humps(scale):
    """Most failures come near two ages, and hardly any after the second."""
    return lifetimes.from_hazard(
        lambda t: (
            sum(n * (1 - np.exp(-((t / (at * scale)) ** 9))) for n, at in ((1, 0.5), (3, 1.4)))
            + 0.05 * t / scale
        )
    )


KINDS = [bathtub, mixture, humps]
