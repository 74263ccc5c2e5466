"""The saved figures, with a plant's sizes and names."""

import io
from dataclasses import replace
from itertools import combinations

import pytest
from matplotlib.text import Text

from benchmarks import plants
from prodmaint import InvalidInputError, lotsizing, opportunistic, papers, plots, timewindow
from prodmaint.lifetimes import fit


def lettering(figure):
    """Return each text that is drawn, on one line, with its size and its box."""
    figure.savefig(io.BytesIO(), format="raw", dpi=figure.dpi)
    texts = [each for each in figure.findobj(Text) if each.get_visible() and each.get_text()]
    return [(" ".join(t.get_text().split()), t.get_size(), t.get_window_extent()) for t in texts]


def check_legible(figure, names):
    found = lettering(figure)
    assert min(size for _, size, _ in found) >= 8
    boxes = [next(box for text, _, box in found if text.startswith(name)) for name in names]
    assert all(figure.bbox.padded(1).contains(*corner) for box in boxes for corner in box.corners())
    assert not any(a.padded(-0.5).overlaps(b) for a, b in combinations(boxes, 2))


def renamed(parts):
    names = plants.parts(len(parts))
    return names, [replace(part, name=name) for part, name in zip(parts, names, strict=True)]


@pytest.mark.parametrize("count", [8, pytest.param(200, marks=pytest.mark.slow)])
def test_every_component_of_a_schedule_has_its_whole_name(count):
    problem = papers.zhou2012.random_example(0, count, 12)
    names, parts = renamed(problem.plant.components)
    problem = replace(problem, plant=replace(problem.plant, components=parts))
    result = opportunistic.solve(problem, method="advance")
    check_legible(plots.opportunistic.schedule(problem, result), names)


@pytest.mark.slow
def test_a_windows_labels_keep_their_size_and_what_is_left_out_is_said():
    example = papers.zhou2015.example()
    names, parts = renamed([replace(example.components[0], after=())] * 600)
    problem = replace(example, components=parts, horizon=100)
    figure = plots.timewindow.timeline(timewindow.evaluate(problem, 0))
    shown = sum(len(ax.get_yticks()) for ax in figure.axes)
    check_legible(figure, names[:shown])
    assert figure.texts[-1].get_text() == f"The chart stops after {shown} of the 600 components."
    check_legible(plots.timewindow.graph(replace(problem, components=parts[:50])), names[:50])


@pytest.mark.slow
def test_fits_keep_their_whole_names_and_their_unit():
    names = plants.parts(14)
    figure = plots.lifetimes.probability(dict.fromkeys(names, fit([1, 2, 4])), "days")
    check_legible(figure, names)
    assert {ax.get_xlabel() for ax in figure.axes} == {"Age (days)"}


def test_lots_are_drawn_in_the_users_own_periods():
    result = lotsizing.evaluate(problem := papers.aghezzaf2007.example(), [1, 3, 5])
    ax = plots.lotsizing.plan(result, range(4, 4 + problem.periods)).axes[0]
    named = {
        round(x): t.get_text() for x, t in zip(ax.get_xticks(), ax.get_xticklabels(), strict=True)
    }
    (pms,) = (each for each in ax.collections if each.get_label() == "PM")
    assert [named[round(line[0, 0] + 0.5)] for line in pms.get_segments()] == ["4", "6", "8"]
    with pytest.raises(InvalidInputError, match="one entry for each period"):
        plots.lotsizing.plan(result, ["May"])
