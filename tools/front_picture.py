"""Draw the pictures on the front page and in the README, from the recorded studies."""

import io
from pathlib import Path

import matplotlib as mpl
from matplotlib.figure import Figure

from prodmaint import papers

PICTURE = Path(__file__).parent.parent / "book" / "maps.svg"
LADDER = PICTURE.with_name("ladder.svg")
# The pages' text speaks of these four.
_ON_THE_LADDER = {
    "aghezzaf2007": "Lot sizing",
    "zhou2012": "Opportunistic PM",
    "chen2015": "Flow shop",
    "hoyningen2015": "Single machine",
}


def svg() -> str:
    record = papers.maps.recorded_study()
    # A paper has a row if its maps are recorded, and measure a method of its own.
    measured = record.costs["published"].dropna().index.unique("paper")
    rows = [paper.id for paper in papers.catalogue() if paper.id in measured]
    return _as_svg(record.figure(rows, ["whole_gap", "whole_allowance_saving"]))


def ladder_svg() -> str:
    return _as_svg(papers.ladder.recorded_study().figure(_ON_THE_LADDER))


def redraw() -> None:
    PICTURE.write_text(svg(), encoding="utf-8")
    LADDER.write_text(ladder_svg(), encoding="utf-8")


def _as_svg(figure: Figure) -> str:
    with mpl.rc_context({"svg.hashsalt": "prodmaint", "svg.fonttype": "none"}):
        figure.savefig(
            text := io.StringIO(), format="svg", metadata={"Date": None, "Creator": None}
        )
    return text.getvalue()


if __name__ == "__main__":
    redraw()
