"""Test a printed table as a whole against our draws of the unpublished orders.

A table's *distance* is the mean square of its cells' standard scores. The cells move together, so
no textbook distribution fits it. We take it instead from tables of our own, which are made of
draws that are held out of the means and spreads, with the paper's noise and rounding added.
"""

from collections.abc import Mapping

import numpy as np

from prodmaint.papers.hoyningen2015._draws import Pools, recipe
from prodmaint.papers.hoyningen2015._example import EXTRA_ORDERS, MAIN_ORDERS, PUBLISHED_ORDER
from prodmaint.papers.hoyningen2015._tables import FACTOR_ROWS, Floats, printed_cells

_SPLITS, _HELD_OUT_TABLES, _REFERENCE_TABLES = 100, 20, 300
_HELD_OUT_SHARE = 0.2
# Of a value that is printed with one decimal.
_ROUNDING_VARIANCE = 0.1**2 / 12


def exact(cell: str) -> bool:
    """Say whether a cell owes nothing to a draw."""
    _, row, column = cell.split(".")
    return row == f"order{PUBLISHED_ORDER}" and not column.startswith("random")


class JointTest:
    """The test of one table. ``std_errors`` are the paper's, in the row of Order 8."""

    def __init__(self, table: str, pools: Pools, std_errors: Mapping[str, float]) -> None:
        self._orders = EXTRA_ORDERS if table == "table9" else MAIN_ORDERS
        source = "table4" if table == "table9" else table
        printed = [name for name in printed_cells() if name.startswith(table)]
        self._columns = list(dict.fromkeys(name.split(".")[2] for name in printed))
        rows = [f"order{order}" for order in self._orders] + list(FACTOR_ROWS)
        names = [f"{table}.{row}.{column}" for column in self._columns for row in rows]
        self.cells = [name for name in printed if not exact(name)]
        self._places = [names.index(name) for name in self.cells]
        row = f"{source}.order{PUBLISHED_ORDER}"
        self._noise = np.array([std_errors[f"{row}.{name.split('.')[2]}"] for name in self.cells])
        draws = {
            kind: np.array([[d.columns[source, c] for c in self._columns] for d in pools[kind]])
            for kind in sorted(set(map(recipe, self._orders)))
        }

        self._random = np.random.default_rng(0)
        distances = []
        for _ in range(_SPLITS):
            held, kept = {}, {}
            for kind, pool in draws.items():
                cut = max(round(_HELD_OUT_SHARE * len(pool)), 1)
                held[kind], kept[kind] = np.split(self._random.permutation(pool), [cut])
            tables = self.as_printed(self._tables(held, _HELD_OUT_TABLES))
            distances.append(self._distance(tables, self._tables(kept, _REFERENCE_TABLES)))
        self._null = np.concatenate(distances)
        self._reference = self._tables(draws, 10 * _REFERENCE_TABLES)

    def p_value(self, values: Floats) -> float:
        """Return the share of our own tables that lie as far out as these values of ``cells``."""
        further = np.count_nonzero(self._null >= self._distance(values, self._reference))
        return (1 + further) / (1 + len(self._null))

    def as_printed(self, tables: Floats) -> Floats:
        """Add the noise of the paper's simulation, and round as it does."""
        return np.asarray(self._random.normal(tables, self._noise).round(1))

    def _distance(self, tables: Floats, reference: Floats) -> Floats:
        variance = reference.var(axis=0) + self._noise**2 + _ROUNDING_VARIANCE
        return np.asarray(((tables - reference.mean(axis=0)) ** 2 / variance).mean(axis=-1))

    def _tables(self, draws: Mapping[int, Floats], count: int) -> Floats:
        """Return tables, one a row. No two orders of a table share a draw, if there are enough."""
        turns = {kind: self._random.random((count, len(p))).argsort() for kind, p in draws.items()}
        chosen = []
        for place, order in enumerate(self._orders):
            pool = draws[kind := recipe(order)]
            chosen.append(pool[turns[kind][:, place % len(pool)]])
        stack = np.stack(chosen)  # By order, table, column and row.
        combine = {"max": np.max, "min": np.min}
        factors = [
            combine.get(column.rpartition("_")[2], np.mean)(stack[:, :, n], axis=0)
            for n, column in enumerate(self._columns)
        ]
        own = np.moveaxis(stack[..., -1], 0, -1)
        whole = np.concatenate([own, np.stack(factors, axis=1)], axis=-1)
        return whole.reshape(count, -1)[:, self._places]
