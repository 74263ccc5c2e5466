import itertools

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

from prodmaint import InfeasibleError
from prodmaint.lifetimes import fit
from tests.properties.drawing import NO_WARNINGS, UNITS, sizes

pytestmark = NO_WARNINGS
PEERS = {"weibull": stats.weibull_min, "gamma": stats.gamma, "lognormal": stats.lognorm}
FAMILIES = st.sampled_from(sorted(PEERS))
# The age, whether it failed then, the count, and the share of its age at which it entered.
RECORD = st.tuples(
    sizes(0, 0, 0, 1, 1, -3, 4),
    st.sampled_from([True, True, False]),
    st.sampled_from([1, 1, 2, 50]),
    st.sampled_from([0, 0, 0, 0.3]),
)
RECORDS = st.lists(RECORD, min_size=3, max_size=9)


def fitted(records, family, unit=1):
    time, failed, count, share = map(np.array, zip(*records, strict=True))
    try:
        entry = time * unit * share
        return fit(time * unit, failed=failed, count=count, entry=entry, lifetime=family)
    except InfeasibleError:
        return None


@pytest.mark.slow
@given(RECORDS, FAMILIES)
def test_no_point_of_a_grid_is_more_likely(records, family):
    assume(found := fitted(records, family))
    steps = [0, *(sign * size for sign in (-1, 1) for size in (1e-3, 0.03, 0.3, 1, 3))]
    factors = np.exp(list(itertools.product(steps, steps)))
    peer = PEERS[family](
        found.lifetime.shape * factors[:, 0], 0, found.lifetime.scale * factors[:, 1]
    )
    with np.errstate(all="ignore"):
        terms = [
            count * np.array([(peer.logpdf if failed else peer.logsf)(t), -peer.logsf(t * share)])
            for t, failed, count, share in records
        ]
        likelihoods, noise = np.sum(terms, axis=(0, 1)), 1e-9 * np.abs(terms).sum(axis=(0, 1))
        assume(np.isfinite(likelihoods[0]))
        assert found.log_likelihood == pytest.approx(likelihoods[0], abs=1e-6 + noise[0])
        better = likelihoods - noise > likelihoods[0] + 1e-6
    assert not better[np.isfinite(likelihoods)].any()


@pytest.mark.slow
@given(RECORDS, FAMILIES, UNITS)
def test_the_unit_and_the_order_of_records_do_not_matter(records, family, unit):
    found, other = fitted(records, family), fitted(records[::-1], family, unit)
    assert (found is None) == (other is None)
    if found:
        assert other.lifetime.shape == pytest.approx(found.lifetime.shape, rel=1e-4)
        assert other.shape_interval == pytest.approx(found.shape_interval, rel=1e-4)
        logs = np.log([other.lifetime.scale / unit, found.lifetime.scale])
        assert logs[0] == pytest.approx(logs[1], rel=1e-4, abs=1e-4)
