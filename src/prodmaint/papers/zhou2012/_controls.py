"""Models of the paper that are wrong on purpose, each with the claims that it gives."""

from collections.abc import Iterator

from prodmaint.ledger import Claim
from prodmaint.papers.zhou2012._claims import claims
from prodmaint.papers.zhou2012._example import example


def wrong_models() -> Iterator[tuple[str, list[Claim]]]:
    yield "Downtime 10 % cheaper", claims(example(downtime_cost=9))
    yield "PM takes 10 % longer", claims(example(pm_duration=2.2))
    yield "No grouping", claims(epsilon=0)
    yield "Epsilon 0.2 in place of 0.15", claims(epsilon=0.2)
    yield "A horizon of 600 in place of 550", claims(example(horizon=600))
