"""Read a paper's TOML files, and name the file and the cause of a mistake in them."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from prodmaint import ProdmaintError

_KINDS = {int: "a whole number", str: "text in quotes", list: "a list"}


def read_text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8")
    except OSError as error:
        raise ProdmaintError(f"{path}: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise ProdmaintError(f"{path}: not text in UTF-8.") from None


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise ProdmaintError(f"{path}: not TOML. {error}.") from None


def check_table(
    where: str, table: object, required: Mapping[str, type], optional: Mapping[str, type]
) -> None:
    """Make sure that a table has the required keys and no unknown one, each of its kind."""
    if not isinstance(table, dict):
        raise ProdmaintError(f"{where}: there must be a table of this name.")
    kinds = {**required, **optional}
    for key, value in table.items():
        if key not in kinds:
            if isinstance(value, dict):
                advice = "Put a table's name in quotes if it has a dot."
            else:
                advice = f"The keys are {', '.join(kinds)}."
            raise ProdmaintError(f'{where}: the key "{key}" is unknown. {advice}')
        if type(value) is not kinds[key]:
            raise ProdmaintError(f"{where}: {key} is {value!r}, but must be {_KINDS[kinds[key]]}.")
    for key in required:
        if key not in table:
            raise ProdmaintError(f'{where}: the key "{key}" is missing.')
