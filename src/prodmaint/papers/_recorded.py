"""The files of a recorded study: its tables, and the settings that made them."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

import pandas as pd

from prodmaint.papers._catalogue import record_folder

FORMAT = 1
Study = TypeVar("Study")


def files(study: str, settings: Mapping[str, Any], **tables: pd.DataFrame) -> dict[str, str]:
    texts = {
        f"{name}.csv": table.to_csv(float_format="{:z.4f}".format, lineterminator="\n")
        for name, table in tables.items()
    }
    return texts | {"study.json": json.dumps({"format": FORMAT, "paper": study, **settings}) + "\n"}


def description(study: str) -> dict[str, Any]:
    """Return all of its ``study.json``: the settings, and what made the tables."""
    return dict(json.loads((record_folder(study) / "study.json").read_text(encoding="utf-8")))


def settings(study: str) -> dict[str, Any]:
    record = description(study)
    return {key: value for key, value in record.items() if key not in ("format", "paper", "made")}


def table(study: str, name: str, keys: list[str]) -> pd.DataFrame:
    return pd.read_csv(record_folder(study) / f"{name}.csv", index_col=keys)


def lines_of(study: Study, paper: str | None) -> Study:
    """Return a study with only that paper's lines in its tables, or with all."""
    if paper is None:
        return study
    tables = {}
    for name, value in vars(study).items():
        if isinstance(value, pd.DataFrame):
            # A line starts with the paper's id, or with the name of one of its populations.
            tables[name] = value[[key[0].partition(".")[0] == paper for key in value.index]]
    return replace(study, **tables)  # type: ignore[type-var]
