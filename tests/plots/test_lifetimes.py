import io

import numpy as np
import pytest

from prodmaint import InvalidInputError, plots
from prodmaint.lifetimes import Weibull, fit


@pytest.mark.parametrize("kind", ["weibull", "gamma", "lognormal"])
def test_the_fitted_lifetime_is_straight_and_the_ticks_read_true(kind):
    found = fit([10, 20, 30, 40, 50], lifetime=kind)
    (ax,) = plots.lifetimes.probability({"pump": found}).axes
    points, line = ax.lines
    assert list(points.get_xdata()) == [10, 20, 30, 40, 50]
    slope, offset = np.polyfit(np.log(line.get_xdata()), line.get_ydata(), 1)
    assert slope * np.log(line.get_xdata()) + offset == pytest.approx(line.get_ydata())
    ages = np.exp((ax.get_yticks() - offset) / slope)
    percents = [float(label.get_text()) for label in ax.get_yticklabels()]
    assert len(percents) > 2
    assert 100 * (1 - found.lifetime.survival(ages)) == pytest.approx(percents)


def test_repeated_failures_show_their_mean_count_and_names_stay_text():
    found = fit([3, 7, 9, 10], failed=[True] * 3 + [False], count=[1, 1, 1, 2], repeated=True)
    figure = plots.lifetimes.probability({"$a_$": found, "": fit([5, 9], failed=[True, False])})
    figure.savefig(io.BytesIO())
    assert list(figure.axes[0].lines[0].get_ydata()) == [0.5, 1, 1.5]
    assert figure.axes[0].get_title().startswith(r"\$a_\$")
    assert [ax.get_ylabel() for ax in figure.axes] == ["Mean failures per unit", "Units failed (%)"]


@pytest.mark.slow
def test_the_figure_says_when_it_leaves_components_out():
    figure = plots.lifetimes.probability(dict.fromkeys(map(str, range(1000)), fit([1, 2, 4])))
    assert len(figure.axes) == 60
    assert figure.legends[0].get_title().get_text() == "The first 60 of 1,000 components"


def test_there_must_be_a_fit_to_draw():
    with pytest.raises(InvalidInputError, match="at least one"):
        plots.lifetimes.probability({})


def test_the_cost_curve_marks_its_least_cost():
    figure = plots.lifetimes.cost_rate(Weibull(2, 100), pm_cost=10, repair_cost=40, until=120)
    assert figure.axes[0].lines[-1].get_xydata()[0] == pytest.approx([50, 0.4])
