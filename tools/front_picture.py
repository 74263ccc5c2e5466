"""Draw the picture on the front page and in the README, from the recorded maps."""

import io
from pathlib import Path

import matplotlib as mpl

from prodmaint import papers

PICTURE = Path(__file__).parent.parent / "book" / "maps.svg"


def svg() -> str:
    # A paper of which we could check no number has no method of its own to show.
    checked = [paper.id for paper in papers.catalogue() if paper.recorded()]
    figure = papers.maps.recorded_study().figure(checked)
    with mpl.rc_context({"svg.hashsalt": "prodmaint", "svg.fonttype": "none"}):
        figure.savefig(
            text := io.StringIO(), format="svg", metadata={"Date": None, "Creator": None}
        )
    return text.getvalue()


if __name__ == "__main__":
    PICTURE.write_text(svg(), encoding="utf-8")
