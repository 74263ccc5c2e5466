"""The checks that the tests of the simulation share."""

import numpy as np
from scipy import stats

from prodmaint import lifetimes

FIT = lifetimes.fit([52, 61, 75, 80, 88, 97, 104, 118, 126, 150])


def assert_mean(values, exact, rare=0):
    """``rare`` is the size of an event that may be too rare to have been drawn."""
    values = np.asarray(values, dtype=float)
    noise = 5 * values.std() / len(values) ** 0.5 + 12 * rare / len(values)
    assert abs(values.mean() - exact) <= noise + 1e-9 * np.abs(values).max()


def assert_alike(ours, theirs):
    """Hold two samples to one distribution: its mean, and its whole course."""
    ours, theirs = (np.round(np.asarray(each, dtype=float), 5) for each in (ours, theirs))
    error = np.concatenate([ours, theirs]).std() * (1 / len(ours) + 1 / len(theirs)) ** 0.5
    assert abs(ours.mean() - theirs.mean()) <= 4.5 * error + 1e-9
    assert stats.ks_2samp(ours, theirs, method="asymp").pvalue > 1e-5
