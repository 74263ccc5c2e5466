"""The files of one of our own studies: its tables, and the settings that made them."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

FORMAT = 1


def files(study: str, settings: Mapping[str, Any], **tables: pd.DataFrame) -> dict[str, str]:
    texts = {
        f"{name}.csv": table.to_csv(float_format="{:z.4f}".format, lineterminator="\n")
        for name, table in tables.items()
    }
    return texts | {"study.json": json.dumps({"format": FORMAT, "paper": study, **settings}) + "\n"}


def settings(folder: Path) -> dict[str, Any]:
    record = json.loads((folder / "study.json").read_text(encoding="utf-8"))
    return {key: value for key, value in record.items() if key not in ("format", "paper")}
