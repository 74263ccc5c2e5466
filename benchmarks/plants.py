"""Made-up tables with a plant's sizes and names, and the command that plans each."""

from pathlib import Path

import numpy as np
import pandas as pd

COMMANDS = (
    "lot-sizing",
    "opportunistic",
    "flowshop",
    "single-machine",
    "window",
    "fit",
    "interval",
)

_PARTS = ("Coolant filter", "Drive belt", "Main bearing", "Hydraulic seal kit")
_STATIONS = ("Band saw", "CNC mill, 5-axis", "Deburring", "Paint booth (north hall)", "Packing")


def orders(count: int) -> list[str]:
    return [f"WO-2026-{1018 + n}" for n in range(count)]


def parts(count: int) -> list[str]:
    return [f"{_PARTS[n % 4]}, packaging line {n // 4 + 1:02} (north hall)" for n in range(count)]


def stations(count: int) -> list[str]:
    return [_STATIONS[n % 5] + f" {n // 5 + 1}" * (n >= 5) for n in range(count)]


def arguments(command: str, folder: Path, rows: int, across: int | None = None) -> list[str]:
    """Write a command's tables, and return its arguments.

    ``across`` is the number of periods, jobs or machines, where the model has a second size.
    """
    random = np.random.default_rng(rows)

    def drawn(low: float, high: float, count: int = rows) -> np.ndarray:
        return random.uniform(low, high, count).round(1)

    def table(name: str, columns: dict[str, object]) -> str:
        pd.DataFrame(columns).to_csv(path := folder / f"{name}.csv", index=False)
        return str(path)

    lifetimes = {"component": parts(rows), "shape": drawn(2, 4), "scale (h)": drawn(150, 2000)}
    if command == "lot-sizing":
        periods = across or 12
        costs = {"setup_cost": drawn(100, 400), "holding_cost": drawn(0.5, 2)}
        demand = {item: random.integers(0, 100, periods) for item in parts(rows)}
        words = [table("items", {"item": parts(rows), **costs})]
        words += [table("demand", {"period": range(4, 4 + periods), **demand})]
        flags = f"--capacity {110 * rows} --shape 3 --scale 4 --pm-cost {20 * rows} --tail guarded"
        flags += f" --repair-cost {90 * rows} --pm-capacity {4 * rows} --repair-capacity {9 * rows}"
    elif command == "opportunistic":
        jobs = across or rows
        costs = {"pm_cost_rate": drawn(20, 90), "repair_cost": drawn(400, 2000)}
        words = [table("components", lifetimes | costs | {"age": drawn(0, 400)})]
        words += [table("jobs", {"job": orders(jobs), "duration": drawn(8, 40, jobs)})]
        flags = "--downtime-cost 80 --pm-duration 2 --tail guarded"
    elif command == "flowshop":
        names = stations(count := across or 5)
        times = {name: drawn(1, 9) for name in names}
        money = {
            "unit_cost": drawn(5, 9),
            "unit_value": drawn(20, 40),
            "tardiness_cost": drawn(1, 5),
        }
        due = {"due": drawn(20, 5 * (rows + count) + 20)}
        wear = {"shape": drawn(2, 3, count), "scale (h)": drawn(30, 120, count), "threshold": 0.85}
        upkeep = {"pm_duration": 1.5, "pm_cost": 80, "replacement_duration": 6}
        machines = {"machine": names, **wear, **upkeep, "replacement_cost": 900}
        words = [table("jobs", {"job": orders(rows), **times, **due, **money})]
        words, flags = [*words, "--machines", table("machines", machines)], ""
    elif command == "single-machine":
        words = [table("jobs", {"job": orders(rows), "duration (h)": drawn(1, 12)})]
        flags = "--shape 3 --scale 70 --pm-duration 1.5 --pm-cost 80 --repair-duration 8"
        flags += " --repair-cost 900 --lateness-cost 20"
    elif command == "window":
        repairs = {"repair_cost_rate": drawn(200, 500), "repair_duration": drawn(2, 8)}
        pms = {"pm_cost_rate": drawn(20, 90), "pm_duration": drawn(0.2, 1)}
        after = ["" if n % 4 == 0 else lifetimes["component"][n - n % 4] for n in range(rows)]
        opening = {"disassembly_duration": drawn(0.2, 1.5), "after": after}
        words = [table("components", lifetimes | repairs | pms | opening)]
        flags = "--horizon 4000 --downtime-cost 80 --disassembly-cost 40"
    elif command == "fit":
        lives = (900 * random.weibull(2.5, 12 * rows) + 1).round()
        words, flags = [table("records", {"component": parts(rows) * 12, "time (h)": lives})], ""
    else:
        costs = {"pm_cost": drawn(20, 90), "failure_cost": drawn(400, 2000)}
        words, flags = [table("components", lifetimes | costs)], ""
    return [command, *words, *flags.split()]
