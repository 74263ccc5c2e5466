"""Records are drawn from a known lifetime, with about 2, 4 or 10 failures. Those that have two or
more, and a finite estimate, are fitted. Each end of a 95 % interval should miss the truth in 2.5 %
of them. A cell gives the per cent of the shape's intervals that allow only too narrow a spread of
the lives, plus the per cent that allow only too wide a one. The Weibull and gamma lifetimes have
shape 1, so for them the first figure is that of false verdicts of wear-out. The last two columns
are means over the three sizes, in per cent. The plain interval cuts the likelihood at the
chi-squared quantile. A setting is above its level if a binomial test says so, at 5 % over all of a
family's tests.
"""

import itertools
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from scipy import special, stats

from benchmarks.harness import Measurement, Table, report
from prodmaint import InfeasibleError, lifetimes

SHAPES = {"weibull": 1.0, "gamma": 1.0, "lognormal": 0.7}
SAMPLES = {"weibull": 1000, "gamma": 200, "lognormal": 200}
FAILURES = 2, 4, 10
DESIGNS = {
    "complete": "All units fail",
    "until a failure": "Until a quarter have failed (type II)",
    "light": "Up to one age (type I), 15 % survive",
    "half": "Up to one age, 50 % survive",
    "very heavy": "Up to one age, 98 % survive",
    "random": "Random censoring",
    "log": "A log of one part's renewals",
    "late entry": "Late entry (left truncation)",
    "inspected": "Inspections",
    "repeated": "Repeated failures",
}


def ages_at(family: str, shape: float, hazards: Any) -> Any:
    """Return the ages at which a lifetime of scale 1 reaches these cumulative hazards."""
    if family == "weibull":
        return np.power(hazards, 1 / shape)
    failed = -np.expm1(np.negative(hazards))
    if family == "gamma":
        return special.gammaincinv(shape, failed)
    return np.exp(shape * special.ndtri(failed))


def draw(
    random: np.random.Generator, family: str, shape: float, design: str, failures: int
) -> dict[str, Any]:
    """Draw the arguments of ``fit``, with that many failures, or about so many on average."""

    def age(hazards: Any) -> Any:
        return ages_at(family, shape, hazards)

    def lives(units: float) -> Any:
        return age(random.exponential(size=round(units)))

    def censored(life: Any, end: Any) -> dict[str, Any]:
        return {"time": np.minimum(life, end), "failed": life <= end}

    match design:
        case "complete":
            return censored(lives(failures), np.inf)
        case "until a failure":
            life = np.sort(lives(4 * failures))
            return censored(life, life[failures - 1])
        case "light" | "half" | "very heavy":  # All units are watched up to one age.
            share = {"light": 0.85, "half": 0.5, "very heavy": 0.02}[design]
            return censored(lives(np.ceil(failures / share)), age(-np.log1p(-share)))
        case "random":
            return censored(lives(2 * failures), lives(2 * failures))
        case "log":  # One part is renewed at each failure, and its last life is open.
            life = lives(10 * failures + 20)
            left = failures * age(1.0) - (np.cumsum(life) - life)
            return censored(life[left > 0], left[left > 0])
        case "late entry":
            before = random.uniform(0, 1, 3 * failures)
            life = age(before + random.exponential(size=len(before)))
            return censored(life, age(before + 0.4)) | {"entry": age(before)}
        case "inspected":  # Each unit has six inspections, at a step of its own.
            life = lives(2 * failures)
            step = age(0.7) / 6 * random.uniform(0.7, 1.3, len(life))
            lower = np.minimum(life // step, 6) * step
            failed = life < 6 * step
            return {"time": lower + failed * step, "lower": lower, "failed": failed}
        case _:  # Two units under minimal repair.
            ends = failures * np.array([0.4, 0.6])
            hazards = [random.uniform(0, end, random.poisson(end)) for end in ends]
            time = age(np.concatenate([ends, *hazards]))
            return {"time": time, "failed": np.arange(len(time)) >= 2, "repeated": True}


def misses(family: str, design: str, failures: int, samples: int, seed: Any) -> pd.DataFrame:
    """Return a row for each fit, which says whether and how its intervals miss the truth."""
    random, shape = np.random.default_rng(seed), SHAPES[family]
    rows = []
    while len(rows) < samples:
        records = draw(random, family, shape, design, failures) | {"lifetime": family}
        if records["failed"].sum() >= 2:
            with suppress(InfeasibleError):
                rows.append(_missed(records, shape))
    return pd.DataFrame(rows)


def _missed(records: dict[str, Any], shape: float) -> dict[str, bool]:
    fit = lifetimes.fit(**records)
    narrow, wide = fit.shape_interval[0] > shape, fit.shape_interval[1] < shape
    if records["lifetime"] == "lognormal":  # Its shape is the spread.
        narrow, wide = wide, narrow
    fall = fit.log_likelihood - lifetimes.fit(**records, shape=shape).log_likelihood
    return {
        "narrow": narrow,
        "wide": wide,
        "shape": narrow or wide,
        "scale": not fit.scale_interval[0] <= 1 <= fit.scale_interval[1],
        "plain": 2 * fall > special.chdtri(1, 0.05),
    }


def _levels(family: str, seed: int) -> Measurement:
    samples, settings = SAMPLES[family], list(itertools.product(DESIGNS, FAILURES))
    fits = {
        setting: misses(family, *setting, samples, [seed, n]) for n, setting in enumerate(settings)
    }
    counts = pd.concat(fits, names=["design", "failures"]).groupby(["design", "failures"]).sum()
    levels = pd.Series({"narrow": 0.025, "shape": 0.05})
    chances = stats.binom.sf(counts[levels.index] - 1, samples, levels)
    above = int((chances < 0.05 / chances.size).any(axis=1).sum())

    percent = 100 * counts / samples
    cells = percent.apply("{0.narrow:.1f} + {0.wide:.1f}".format, axis=1).unstack().loc[[*DESIGNS]]
    by_design, fewest = percent.groupby("design").mean().loc[[*DESIGNS]], percent.xs(2, level=1)
    columns = {
        "Records": DESIGNS.values(),
        **{f"{failures} failures": cells[failures] for failures in FAILURES},
        "The plain interval misses": by_design["plain"],
        "The scale's misses": by_design["scale"],
    }
    return Measurement(
        f"The interval for a {family.replace('weibull', 'Weibull')} shape, from few failures",
        "the plain likelihood-ratio interval",
        "no setting above its level: 2.5 % too narrow, and 5 % in all",
        f"{above} of {len(settings)} settings, of {samples:,} samples each. With 2 failures, "
        f"{fewest['narrow'].mean():.1f} % are too narrow and {fewest['shape'].mean():.1f} % miss, "
        f"against {fewest['plain'].mean():.1f} % that miss",
        above == 0,
        table=Table.of(columns, decimals=1),
    )


def measure() -> list[Measurement]:
    return [_levels(family, seed) for seed, family in enumerate(SHAPES, 2027)]


if __name__ == "__main__":
    report(measure())
