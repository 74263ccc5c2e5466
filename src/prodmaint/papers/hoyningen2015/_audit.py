"""Recompute the recorded study, or a sample that reaches every order in it."""

from collections.abc import Iterator

from prodmaint.papers.hoyningen2015 import _draws
from prodmaint.papers.hoyningen2015._cases import cases
from prodmaint.papers.hoyningen2015._example import EXTRA_ORDERS, READINGS
from prodmaint.papers.hoyningen2015._study import DRAW_RUNS, NAME, Study, recorded_study, study
from prodmaint.papers.hoyningen2015._tables import RULES, Summary, cells, summary
from prodmaint.studies import Audit, named


def audit(full: bool) -> Audit:
    record = recorded_study()
    fresh = _values(study(**record.settings, progress=True)) if full else dict(_sample(record))
    return Audit.of(NAME, _values(record), fresh, full)


def _values(study: Study) -> dict[str, float]:
    assert study.draws is not None
    own = named(study.cells.drop(columns="printed"), "{}.{}.{}, {}")
    return own | named(study.draws, "{2}, draw {1} of order {0}")


def _sample(record: Study) -> Iterator[tuple[str, float]]:
    assert record.draws is not None
    seed, orders = record.settings["seed"], record.settings["orders"]

    def summarised(order: int, reading: str, draw: int, rules: list[str]) -> Summary:
        runs = min(record.settings["runs"], DRAW_RUNS)
        return summary(cases(order, reading, seed, draw, runs, rules))

    # The exact rules are quick, so every order gets one under each reading.
    for order in orders:
        for reading, rule in zip(READINGS, ("spt", "lpt"), strict=True):
            found = cells({order: summarised(order, reading, 0, [rule])})
            yield from ((f"{cell}, {reading}", value) for cell, value in found.items())
    pools = _draws.as_pools(record.draws)
    for order in sorted(set(map(_draws.recipe, orders)) - set(EXTRA_ORDERS[1:])):
        found = _draws.line(order, summarised(order, "inferred", 1, list(RULES)))
        yield from ((f"{cell}, draw 1 of order {order}", value) for cell, value in found.items())
    yield from named(_draws.spread(pools, seed), "{1}, {0}").items()
