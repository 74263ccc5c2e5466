"""Draw the picture on the front page and in the README, from the recorded populations."""

import io
from pathlib import Path

import matplotlib as mpl
from matplotlib.figure import Figure

from prodmaint import papers

PICTURE = Path(__file__).parent.parent / "book" / "gaps.svg"


def svg() -> str:
    study = papers.populations.recorded_study()
    gaps, rows = study.gaps, study.labels
    figure = Figure((7.5, 2.0), layout="constrained")
    ax = figure.add_subplot()
    ax.boxplot(
        [gaps[name] for name in rows],
        tick_labels=[f"{label}: {gaps[name].median():.1f} %" for name, label in rows.items()],
        orientation="horizontal",
        whis=(0, 100),
        widths=0.6,
        patch_artist=True,
        boxprops={"facecolor": "#56B4E9"},
        medianprops={"color": "black"},
    )
    figure.suptitle("What each paper's method costs above the best plan, in the median", size=10)
    ax.set_xlabel("Per cent. Boxes hold the middle half of 100 or more cases.", size=9)
    ax.tick_params(labelsize=9)
    ax.invert_yaxis()
    ax.spines[["top", "right"]].set_visible(False)
    with mpl.rc_context({"svg.hashsalt": "prodmaint", "svg.fonttype": "none"}):
        figure.savefig(
            text := io.StringIO(), format="svg", metadata={"Date": None, "Creator": None}
        )
    return text.getvalue()


if __name__ == "__main__":
    PICTURE.write_text(svg(), encoding="utf-8")
