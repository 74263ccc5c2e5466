import io
from dataclasses import replace
from itertools import combinations

import pandas as pd
import pytest
from matplotlib.text import Annotation

from prodmaint import InvalidInputError, plots, timewindow
from prodmaint.papers import zhou2015
from tests.timewindow.plain import BELT, SMALL


def drawn(figure):
    figure.savefig(io.BytesIO(), format="png", dpi=figure.dpi)
    return figure


def test_the_graph_has_a_box_for_each_component_and_arrows_that_lead_right():
    problem = zhou2015.example()
    texts = drawn(plots.timewindow.graph(problem)).axes[0].texts
    arrows = [text for text in texts if isinstance(text, Annotation)]
    boxes = [text.get_bbox_patch().get_window_extent() for text in texts if text not in arrows]
    assert len(boxes) == len(problem.components)
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert len(arrows) == sum(len(part.after) for part in problem.components)
    assert all(arrow.xyann[0] < arrow.xy[0] for arrow in arrows)


def test_the_timeline_marks_each_failure_and_each_pm():
    result = timewindow.evaluate(SMALL, 300, runs=2)
    ax = drawn(plots.timewindow.timeline(result)).axes[0]
    marks = {points.get_label(): len(points.get_offsets()) for points in ax.collections}
    stops = result.plan.first_stops
    assert marks["Failure"] == sum(stop.failed is not None for stop in stops) > 0
    pms = marks["PM at a failure"] + marks["PM at a planned stop"]
    assert pms == sum(len(stop.maintained) for stop in stops)


@pytest.mark.parametrize("horizon", [1, 1e6])
def test_the_timeline_ends_where_its_log_does(horizon):
    result = timewindow.evaluate(replace(SMALL, horizon=horizon), 300, runs=2)
    end = drawn(plots.timewindow.timeline(result)).axes[-1].get_xlim()[1]
    assert end == pytest.approx(1 if horizon == 1 else result.plan.first_stops[-1].time)


def test_the_band_is_a_95_per_cent_interval():
    (point,) = curve = timewindow.cost_curve(SMALL, [300], runs=100)
    band = drawn(plots.timewindow.cost_curves({"ours": curve})).axes[0].collections[0]
    heights = band.get_paths()[0].vertices[:, 1]
    assert heights.max() - heights.min() == pytest.approx(2 * 1.96 * point.cost.std_error)


def test_sensitivity_has_a_panel_for_each_input():
    table = pd.DataFrame({"one": [1.0, 2.0], "other": [3.0, 4.0]}, index=[0, 50])
    figure = drawn(plots.timewindow.sensitivity({"a": table, "b": table}))
    assert [ax.get_xlabel() for ax in figure.axes] == ["a", "b"]
    assert [text.get_text() for text in figure.legends[0].texts] == ["one", "other"]


@pytest.mark.slow
def test_names_stay_text():
    parts = [replace(BELT, name="$a_$"), replace(BELT, name="_b", after=["$a_$"])]
    problem = replace(SMALL, components=parts, horizon=2000)
    result = timewindow.solve(problem, runs=10)
    figures = [
        plots.timewindow.graph(problem),
        plots.timewindow.timeline(result),
        plots.timewindow.cost_curves({"$a_$": result.plan.curve}),
        plots.timewindow.decisions(timewindow.grid_optimum(problem, 50)),
    ]
    for figure in map(drawn, figures):
        assert figure.findobj(lambda artist: r"\$a_\$" in getattr(artist, "get_text", str)())


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(InvalidInputError, match="at least one point"):
        plots.timewindow.cost_curves({"given": timewindow.evaluate(SMALL, 0).plan.curve})
    with pytest.raises(InvalidInputError, match="number 2"):
        plots.timewindow.decisions(timewindow.grid_optimum(replace(SMALL, components=[BELT]), 200))
