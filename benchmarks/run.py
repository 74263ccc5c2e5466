"""Run the benchmarks named, or all of them, and rewrite the book's pages from the results."""

import importlib
import json
import os
import platform
import sys
from importlib.metadata import distributions
from pathlib import Path

from benchmarks import pages, public
from benchmarks.harness import show
from prodmaint.studies._maker import processor

RESULTS = Path(__file__).parent / "results.json"
PACKAGES = ("highspy", "numba", "pyjobshop", "ortools", "relife", "surpyval", "simpy")


def machine() -> str:
    installed = {each.name.lower(): each.version for each in distributions()}
    packages = ", ".join(f"{name} {installed[name]}" for name in PACKAGES if name in installed)
    return (
        f"Measured on {os.cpu_count()} cores ({processor()}), "
        f"{platform.system()}, with Python {platform.python_version()}, {packages}."
    )


def main(names: list[str]) -> None:
    if unknown := set(names) - set(pages.TITLES):
        sys.exit(f"No benchmark {unknown.pop()!r}. Choose from {', '.join(pages.TITLES)}.")
    for name in names or pages.TITLES:
        module = importlib.import_module(f"benchmarks.{name}")
        try:
            rows = [show(row._replace(met=bool(row.met))) for row in module.measure()]
        except public.NoDataError as error:
            print(f"Skipped {name}, since {error}. Its recorded results stay.")
            continue
        except NotADirectoryError as error:
            sys.exit(str(error))
        results = json.loads(RESULTS.read_text(encoding="utf-8")) if RESULTS.exists() else {}
        results[name] = {"machine": machine(), "method": str(module.__doc__).strip(), "rows": rows}
        RESULTS.write_text(json.dumps(results, indent=1) + "\n", encoding="utf-8")
        pages.write(results)


if __name__ == "__main__":
    main(sys.argv[1:])
