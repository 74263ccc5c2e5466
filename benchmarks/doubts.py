"""How often a fit's ranges hold the truth, and how often its tests raise a false alarm.

`python -m benchmarks.doubts` prints the figures of book/guide/records.md.
"""

import argparse
import itertools

import numpy as np
import pandas as pd
from scipy import stats

from prodmaint import io, lifetimes

FAMILIES = {
    "weibull": lambda life: stats.weibull_min(life.shape, scale=life.scale),
    "gamma": lambda life: stats.gamma(life.shape, scale=life.scale),
    "lognormal": lambda life: stats.lognorm(life.shape, scale=life.scale),
}
LIVES = [
    lifetimes.Weibull(1.5, 100),
    lifetimes.Weibull(3, 100),
    lifetimes.Gamma(4, 25),
    lifetimes.Lognormal(0.5, 100),
]
DESIGNS = ("complete", "censored", "heavily censored", "inspected", "repeated")


def records(
    life: lifetimes.Lifetime, design: str, failures: int, samples: int, seed: int
) -> pd.DataFrame:
    """Draw a component for each sample, with so many failures, or that many on average."""
    law, rng = FAMILIES[type(life).__name__.lower()](life), np.random.default_rng(seed)
    if design == "repeated":  # Each unit is watched until it expects two failures.
        units, end = failures // 2, law.isf(np.exp(-2))
        part = np.repeat(np.arange(samples), rng.poisson(2 * units, samples))
        ages = law.isf(np.exp(-2 * rng.random(len(part))))
        ends = {"component": range(samples), "time": end, "event": "censored", "count": units}
        failed = {"component": part, "time": ages, "event": "failed", "count": 1}
        return pd.concat([pd.DataFrame(failed), pd.DataFrame(ends)])
    share = {"censored": 0.5, "heavily censored": 0.1}.get(design, 1)
    part = np.repeat(np.arange(samples), round(failures / share))
    ages = law.rvs(len(part), random_state=rng)
    if design == "inspected":
        step = law.std() / 2
        lower = np.floor(ages / step) * step
        return pd.DataFrame({"component": part, "lower": lower, "upper": lower + step})
    end = law.ppf(share)
    events = np.where(ages < end, "failed", "censored")
    return pd.DataFrame({"component": part, "time": np.minimum(ages, end), "event": events})


def trial(
    life: lifetimes.Lifetime,
    design: str,
    failures: int,
    failure_cost: float,
    samples: int,
    seed: int = 0,
) -> tuple[float, float]:
    """Go from records to advice as a user would.

    Return the share of the ranges that hold the true best age, and that of the fits called poor.
    """
    repeated, family = design == "repeated", type(life).__name__.lower()
    table = io.records.read(records(life, design, failures, samples, seed))
    fits = io.records.fit(table, lifetime=family, repeated=repeated, skip_unfit=True)
    saved = io.records.answer(table, fits).tables["fits"]
    parts = io.intervals.read(saved, pm_cost=1, failure_cost=failure_cost)
    ranges = io.intervals.answer(parts).tables["intervals"][["age_low", "age_high"]]
    low, high = ranges.astype(float).fillna(np.inf).to_numpy().T
    true = (
        lifetimes.minimal_repair_interval(life, pm_cost=1, repair_cost=failure_cost)
        if repeated
        else lifetimes.age_replacement_interval(life, pm_cost=1, failure_cost=failure_cost)
    ).age
    return float(np.mean((low <= true) & (true <= high))), float(
        np.mean(saved["poor_fit"] == "yes")
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=400)
    parser.add_argument("--failures", type=int, nargs="+", default=[10, 100])
    chosen = parser.parse_args()
    rows = []
    cases = itertools.product(chosen.failures, DESIGNS, LIVES)
    for seed, (failures, design, life) in enumerate(cases):
        # Under minimal repair a lognormal lifetime never pays for PM, so it has no age to cover.
        if design != "repeated" or not isinstance(life, lifetimes.Lognormal):
            found = trial(life, design, failures, (4, 10)[seed // 4 % 2], chosen.samples, seed)
            rows.append((failures, design, repr(life), *found))
    table = pd.DataFrame(rows, columns=["failures", "design", "lifetime", "covered", "called poor"])
    print(table.to_string(index=False))
    print(table.groupby("failures")[["covered", "called poor"]].agg(["min", "mean", "max"]))


if __name__ == "__main__":
    main()
