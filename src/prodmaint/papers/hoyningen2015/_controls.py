"""Models of the paper that are wrong on purpose, each with the claims that it gives."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from prodmaint.ledger import Claim
from prodmaint.papers.hoyningen2015._claims import claims
from prodmaint.papers.hoyningen2015._study import recorded_study


def wrong_models() -> Iterator[tuple[str, list[Claim]]]:
    record = recorded_study()
    values = ["stated", "inferred", "low", "high"]

    def changed(source: Callable[[str], str], factor: float = 1) -> list[Claim]:
        """Give each cell the value of another, times a factor if the paper prints that table."""
        assert record.draws is not None
        cells, draws = record.cells.copy(), record.draws
        own = [tuple(source(".".join(name)).split(".")) for name in cells.index]
        cells[[*values, "std_error"]] = cells.reindex(own)[[*values, "std_error"]].to_numpy()
        cells.loc[cells.index.get_level_values("table").str.startswith("table"), values] *= factor
        draws = draws[list(map(source, draws.columns))].set_axis(draws.columns, axis=1)
        draws *= [factor if name.startswith("table") else 1 for name in draws.columns]
        return claims(replace(record, cells=cells, draws=draws))

    def swap(one: str, other: str) -> Callable[[str], str]:
        return lambda name: re.sub(f"{one}|{other}", lambda m: other if m[0] == one else one, name)

    yield "SPT and LPT swapped", changed(swap("spt", "lpt"))
    yield "The first two estimates swapped", changed(swap("table6", "table7"))
    yield "Every value 10 % lower", changed(str, 0.9)
    yield "Every value 1 % lower", changed(str, 0.99)
