"""Draw the picture on the front page and in the README, from the recorded maps."""

import io
from pathlib import Path

import matplotlib as mpl

from prodmaint import papers

PICTURE = Path(__file__).parent.parent / "book" / "maps.svg"


def svg() -> str:
    record = papers.maps.recorded_study()
    # A paper has a row if its maps are recorded, and measure a method of its own.
    measured = record.costs["published"].dropna().index.unique("paper")
    rows = [paper.id for paper in papers.catalogue() if paper.id in measured]
    figure = record.figure(rows, ["whole_gap", "whole_allowance_saving"])
    with mpl.rc_context({"svg.hashsalt": "prodmaint", "svg.fonttype": "none"}):
        figure.savefig(
            text := io.StringIO(), format="svg", metadata={"Date": None, "Creator": None}
        )
    return text.getvalue()


if __name__ == "__main__":
    PICTURE.write_text(svg(), encoding="utf-8")
