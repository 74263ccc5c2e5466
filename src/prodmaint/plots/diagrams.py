"""The three diagrams of Chen et al. (2015), drawn from its captions and text."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

from prodmaint._show.style import BLUE, GREEN, INK, PALE, PM, canvas, styled

__all__ = ["clonal_selection", "machine_usage", "recombination"]

Point = tuple[float, float]
_WIDTH, _HEIGHT = 0.4, 0.3  # Half of a box's, in columns and rows.


def machine_usage() -> Figure:
    """Draw Fig. 4, the six steps of Section 2.2."""
    return _flow_chart(
        {
            (0, 0): "1. Work through\nthe sequence",
            (0, 1): "2. Predict the\nreliability",
            (0, 2): "3. Down to\nthe threshold?",
            (1, 2): "4. Does PM still\npay, by Eq. 1?",
            (1, 1): "6. PM",
            (2, 1): "5. Replace",
        },
        [
            ("", [(0, 0), (0, 1)]),
            ("", [(0, 1), (0, 2)]),
            ("no", [(0, 2), (-0.6, 2), (-0.6, 0), (0, 0)]),
            ("yes", [(0, 2), (1, 2)]),
            ("yes", [(1, 2), (1, 1)]),
            ("no", [(1, 2), (2, 2), (2, 1)]),
            ("", [(1, 1), (1, 0), (0, 0)]),
            ("", [(2, 1), (2, 0), (0, 0)]),
        ],
    )


def clonal_selection() -> Figure:
    """Draw Fig. 5, the eleven steps of Section 3."""
    left = ["1. Code a sequence\nas an antibody", "2. Set the parameters"]
    left += ["3. Value a random\npopulation", "4. Target\nreached?"]
    middle = ["5. Sort by profit", "6. Clone the best", "7. Recombine", "8. Mutate"]
    return _flow_chart(
        {(0, row): words for row, words in enumerate(left)}
        | {(1, row): words for row, words in enumerate(middle)}
        | {
            (2, 3): "9. Thin out, select,\nadd newcomers",
            (2, 2): "10. Last\niteration?",
            (1, 4): "11. Report the best",
        },
        [
            *(("", [(column, row), (column, row + 1)]) for column in (0, 1) for row in range(3)),
            ("no", [(0, 3), (0.52, 3), (0.52, 0), (1, 0)]),
            ("yes", [(0, 3), (0, 4), (1, 4)]),
            ("", [(1, 3), (2, 3)]),
            ("", [(2, 3), (2, 2)]),
            ("no", [(2, 2), (2, 0), (1, 0)]),
            ("yes", [(2, 2), (2.6, 2), (2.6, 4), (1, 4)]),
        ],
    )


@styled
def recombination(first: Sequence[int], second: Sequence[int], kept: tuple[int, int]) -> Figure:
    """Draw Fig. 6 for two orders of the jobs 1 to n; ``kept`` is a range of positions from 1."""
    parents, jobs = np.array([first, second]) - 1, list(range(len(first)))
    if any(sorted(parent) != jobs for parent in parents) or not 1 <= kept[0] <= kept[1] <= len(
        jobs
    ):
        raise ValueError("Give two orders of the jobs 1 to n, and two rising positions in them.")
    block = parents[1, kept[0] - 1 : kept[1]]
    child = np.roll([*block, *(job for job in parents[0] if job not in block)], kept[0] - 1)
    figure, ax = _blank(1.9)
    rows = {"First parent": parents[0], "Second parent": parents[1], "Child": child}
    for row, (label, order) in enumerate(rows.items()):
        ax.text(0.3, row, label, ha="right", va="center")
        for position, job in enumerate(order, 1):
            used = row == 2 or (job in block) == (row == 1)
            colour = to_rgba(GREEN if job in block else BLUE, 0.35) if used else "white"
            ax.add_patch(Rectangle((position - 0.5, row - 0.35), 1, 0.7, fc=colour, ec=INK, lw=0.6))
            ax.text(position, row, job + 1, ha="center", va="center")
    ax.vlines([kept[0] - 0.5, kept[1] + 0.5], 0.5, 2.5, INK, lw=2)
    ax.set(xlim=(-1.6, len(jobs) + 0.7), ylim=(2.6, -0.5))
    return figure


@styled
def _flow_chart(
    steps: Mapping[Point, str], arrows: Sequence[tuple[str, Sequence[Point]]]
) -> Figure:
    """Draw steps at (column, row), a question as a diamond, and arrows along their corners."""
    rows = max(row for _, row in steps) + 1
    figure, ax = _blank(0.95 * rows)
    questions = {corners_passed[0] for answer, corners_passed in arrows if answer}
    for (x, y), words in steps.items():
        if (x, y) in questions:
            corners, colour = [(-1, 0), (0, 1.3), (1, 0), (0, -1.3)], to_rgba(PM, 0.35)
        else:
            corners, colour = [(-1, -1), (-1, 1), (1, 1), (1, -1)], to_rgba(PALE)
        outline = np.array(corners) * (_WIDTH, _HEIGHT) + (x, y)
        ax.add_patch(Polygon(outline, fc=colour, ec=INK, lw=0.8))
        ax.text(x, y, words, ha="center", va="center", size=9)
    for label, corners_passed in arrows:
        path = np.array(corners_passed, dtype=float)
        for end, inner in ((0, 1), (-1, -2)):
            reach = _WIDTH, _HEIGHT * (1.3 if corners_passed[end] in questions else 1)
            path[end] += np.sign(path[inner] - path[end]) * reach
        ax.plot(*path[:-1].T, color=INK, lw=0.8)
        head = {"arrowstyle": "-|>", "color": INK, "lw": 0.8, "shrinkA": 0, "shrinkB": 0}
        ax.annotate("", tuple(path[-1]), tuple(path[-2]), arrowprops=head)
        across, down = np.sign(path[1] - path[0])
        nudge = (8 * across, 8) if across else (13, -7 * down)
        ax.annotate(
            label,
            tuple(path[0]),
            nudge,
            textcoords="offset points",
            ha="center",
            va="center",
            size=9,
        )
    ax.set(xlim=(-0.7, 2.7), ylim=(rows - 0.5, -0.45))
    return figure


def _blank(height: float) -> tuple[Figure, Axes]:
    figure = canvas(height)
    ax = figure.add_subplot()
    ax.set_axis_off()
    return figure, ax
