"""Made-up tables with a plant's sizes and names, and the command that plans each."""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.inputs import by_command

_PARTS = ("Coolant filter", "Drive belt", "Main bearing", "Hydraulic seal kit")
_STATIONS = ("Band saw", "CNC mill, 5-axis", "Deburring", "Paint booth (north hall)", "Packing")


def orders(count: int) -> list[str]:
    return [f"WO-2026-{1018 + n}" for n in range(count)]


def parts(count: int) -> list[str]:
    return [f"{_PARTS[n % 4]}, packaging line {n // 4 + 1:02} (north hall)" for n in range(count)]


def stations(count: int) -> list[str]:
    return [_STATIONS[n] if n < 5 else f"{_STATIONS[n % 5]} {n // 5 + 1}" for n in range(count)]


class Plant:
    """Draws a plant's columns, and writes its tables.

    ``across`` is the number of periods, jobs or machines, where the model has a second size.
    """

    def __init__(self, folder: Path, rows: int, across: int | None) -> None:
        self.folder, self.rows, self.across = folder, rows, across
        self.random = np.random.default_rng(rows)
        self.lifetimes = {
            "component": parts(rows),
            "shape": self.drawn(2, 4),
            "scale (h)": self.drawn(150, 2000),
        }

    def drawn(self, low: float, high: float, count: int | None = None) -> np.ndarray:
        """Return a number for each row, or so many."""
        return self.random.uniform(low, high, count or self.rows).round(1)

    def table(self, name: str, columns: dict[str, object]) -> str:
        """Write a table, and return its path."""
        pd.DataFrame(columns).to_csv(path := self.folder / f"{name}.csv", index=False)
        return str(path)


def _records(plant: Plant) -> list[str]:
    lives = (900 * plant.random.weibull(2.5, 12 * plant.rows) + 1).round()
    return [plant.table("records", {"component": parts(plant.rows) * 12, "time (h)": lives})]


def _components(plant: Plant) -> list[str]:
    costs = {"pm_cost": plant.drawn(20, 90), "failure_cost": plant.drawn(400, 2000)}
    return [plant.table("components", plant.lifetimes | costs)]


def arguments(command: str, folder: Path, rows: int, across: int | None = None) -> list[str]:
    """Write a command's tables, and return its arguments."""
    writers = {name: given.plant for name, given in by_command("plant").items()}
    writers |= {"fit": _records, "interval": _components}
    return [command, *writers[command](Plant(folder, rows, across))]
