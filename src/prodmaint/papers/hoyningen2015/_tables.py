"""From the results of single instances to the cells of the paper's tables (Eqs. 6, 16 and 17).

A cell's name is ``table.row.column``, as in ``table6.order8.spt_max``.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from prodmaint.papers.hoyningen2015._example import (
    EXTRA_ORDERS,
    MAIN_ORDERS,
    PRINTED,
    SCENARIOS,
    SETTINGS,
)

Floats = NDArray[np.float64]
Columns = dict[str, Floats]

APPROACHES = (1, 2, 3)
RULES = {"spt": "SPT", "lpt": "LPT", "random": "Random", "ffd": "FFD"}
TUNED_RULES = ("spt", "lpt", "ffd")
_RPDS = ("spt_av", "lpt_av", "random_av", "ffd_av", "ffd_max")
DIV_TABLES = {1: "table6", 2: "table7", 3: "table8"}
TABLES = ("table4", *DIV_TABLES.values(), "table9")

FACTORS = ("scenario", "mttf", "cv", "repair_duration", "repair_cost", "lateness_cost")
LEVELS = np.array(
    [
        (
            scenario,
            PRINTED["table3"]["mttf"][scenario - 1],
            PRINTED["table3"]["cv"][scenario - 1],
            *setting,
        )
        for scenario in SCENARIOS
        for setting in SETTINGS
    ]
)
"""The factors of an order's 162 instances."""


def _rows(
    factor: str, key: str, label: str, scale: int = 1
) -> dict[str, tuple[str, NDArray[np.bool_]]]:
    levels = LEVELS[:, FACTORS.index(factor)]
    return {
        f"{key}{level * scale:.0f}": (f"{label} = {level:g}", levels == level)
        for level in np.unique(levels)
    }


FACTOR_ROWS = (
    _rows("mttf", "mttf", "MTTF")
    | _rows("cv", "cv", "c_v", 10)
    | _rows("repair_duration", "tc", "t_c")
    | _rows("repair_cost", "cc", "c_c")
    | _rows("lateness_cost", "cl", "c_l")
    | {"all": ("all instances", np.ones(len(LEVELS), bool))}
)
_MASKS = np.array([mask for _, mask in FACTOR_ROWS.values()])

_LABELS = {key: label for key, (label, _) in FACTOR_ROWS.items()} | {
    f"order{order}": f"Order {order}" for order in (*MAIN_ORDERS, *EXTRA_ORDERS)
}
ROW_LABELS = {row: _LABELS[row] for row in (*PRINTED["table4"], "all", *PRINTED["table9"])}


class Summary(NamedTuple):
    """One order's share of the tables."""

    columns: dict[tuple[str, str], Floats]
    """By table and column, its value in each factor's row; the last row has all instances."""
    extremes: dict[str, Any]
    """Div-tau at the instances where Div for tau_3 is greatest and least (Fig. 8)."""


def summary(instances: Mapping[str, ArrayLike]) -> Summary:
    """Reduce the 162 instances of an order. Table 4 needs all four rules."""
    results = {name: np.asarray(values) for name, values in instances.items()}
    columns, extremes = {}, {}

    def add(table: str, column: str, values: Floats, *statistics: str) -> None:
        for statistic in statistics:
            columns[table, f"{column}_{statistic}"] = _by_row(values, statistic)

    rules = [rule for rule in RULES if f"{rule}_cost" in results]
    least = np.min([results[f"{rule}_cost"] for rule in rules], axis=0)
    if len(rules) == len(RULES):
        for rule in rules:
            rpd = _percent_above(results[f"{rule}_cost"], least)  # Eq. 6
            add("table4", rule, rpd, "av", "max", "min")
    for approach, table in DIV_TABLES.items():
        for rule in (each for each in rules if each in TUNED_RULES):
            cost, interval = results[f"{rule}_cost"], results[f"{rule}_tau"]
            div = _percent_above(results[f"{rule}_cost{approach}"], cost)  # Eq. 16
            div_tau = _percent_above(results[f"tau{approach}"], interval)  # Eq. 17
            add(table, rule, div, "av", "max")
            add(table, rule, div_tau, "tau")
            add("other", f"{rule}_div{approach}", div, "min")
            if approach == 3:
                # Several instances can have a Div of 0, and none has a better right than another.
                for end, value in (("max", div.max()), ("min", div.min())):
                    extremes[f"{rule}_{end}"] = float(div_tau[abs(div - value) < 1e-6].mean())
    for name in ("cost3", "makespan", "repeated", "tau"):
        for rule in RULES:
            if (values := results.get(f"{rule}_{name}")) is not None:
                add("other", f"{rule}_{name}", values, "av")
    return Summary(columns, extremes)


def cells(orders: Mapping[int, Summary]) -> dict[str, float]:
    """Return every cell that these orders decide. The factors' rows need all of Orders 1-8.

    Beside the paper's tables, ``fig8`` and ``other`` hold what its figures and text draw on.
    """
    return {name: float(value) for name, value in many_cells(orders).items()}


def many_cells(orders: Mapping[int, Summary]) -> dict[str, Any]:
    """Return the same for many studies at once, if each value has a last axis with one for each."""
    found: dict[str, Any] = {}
    for order, (columns, extremes) in orders.items():
        for (table, column), values in columns.items():
            name = "table9" if table == "table4" and order in EXTRA_ORDERS else table
            found[f"{name}.order{order}.{column}"] = values[-1]
        found |= {f"fig8.order{order}.{column}": value for column, value in extremes.items()}
    if orders.keys() >= set(MAIN_ORDERS):
        for table, column in orders[MAIN_ORDERS[0]].columns:
            stack = np.array([orders[order].columns[table, column] for order in MAIN_ORDERS])
            combine = {"max": np.max, "min": np.min}.get(column.rpartition("_")[2], np.mean)
            for row, value in zip(FACTOR_ROWS, combine(stack, axis=0), strict=True):
                if table != "other" or row == "all":
                    found[f"{table}.{row}.{column}"] = value
        rows = PRINTED["table4"]
        rpd = {
            column: np.array([found[f"table4.{row}.{column}"] for row in rows]) for column in _RPDS
        }
        rivals = np.minimum(rpd["spt_av"], rpd["lpt_av"])
        leads = rpd["ffd_av"] < np.minimum(rivals, rpd["random_av"])
        found["other.all.ffd_highest_av"] = rpd["ffd_av"].max(axis=0)
        found["other.all.ffd_leads"] = leads.sum(axis=0)
        found["other.all.ffd_max_leads"] = (rpd["ffd_max"] < rivals).sum(axis=0)
    if orders.keys() >= {*MAIN_ORDERS, EXTRA_ORDERS[0]}:
        ratios = [
            found[f"other.order{EXTRA_ORDERS[0]}.{rule}_repeated_av"]
            / found[f"other.all.{rule}_repeated_av"]
            for rule in TUNED_RULES
        ]
        found["other.all.repeated_rise"] = 100 * (np.mean(ratios, axis=0) - 1)
    return found


def alone(order: Summary) -> dict[str, float]:
    """Return the cells that the tables would have if all eight orders were this one."""
    return cells(dict.fromkeys(MAIN_ORDERS, order))


def printed_cells() -> dict[str, str]:
    """Return the cells that the paper prints."""
    rpds = [f"{rule}_{statistic}" for rule in RULES for statistic in ("av", "max", "min")]
    divs = [f"{rule}_{statistic}" for rule in TUNED_RULES for statistic in ("av", "max", "tau")]
    tables = {"table4": rpds, **dict.fromkeys(DIV_TABLES.values(), divs), "table9": rpds}
    return {
        f"{table}.{row}.{column}": text
        for table, columns in tables.items()
        for row, line in PRINTED[table].items()
        for column, text in zip(columns, line.split(), strict=True)
    }


def _by_row(values: Floats, statistic: str) -> Floats:
    if statistic == "max":
        return np.asarray(np.where(_MASKS, values, -np.inf).max(axis=1))
    if statistic == "min":
        return np.asarray(np.where(_MASKS, values, np.inf).min(axis=1))
    return np.asarray(np.where(_MASKS, values, 0).sum(axis=1) / _MASKS.sum(axis=1))


def _percent_above(value: Floats, base: Floats) -> Floats:
    """The form that RPD (Eq. 6), Div (Eq. 16) and Div-tau (Eq. 17) share."""
    return 100 * (value - base) / base
