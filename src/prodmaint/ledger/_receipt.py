"""A receipt: one item's verdict and values, with the code and the machine that computed them."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from prodmaint import ProdmaintError
from prodmaint._base import stored
from prodmaint.ledger._record import Entry, Item, compared, differences, entry

FORMAT = 1
_WORDS = ("statement", "answer", "subject", "note")


@dataclass(frozen=True)
class Receipt:
    cited: Entry
    values: list[Entry]
    """For a result, the verdicts and values of its claims."""
    provenance: Mapping[str, Any]

    @classmethod
    def of(cls, items: Sequence[Item], provenance: Mapping[str, Any]) -> Self:
        """Make the receipt of an item, which a result's claims follow."""
        cited, *claims = items
        values = []
        for claim in claims:
            whole = entry(claim)
            keys = ["id", *compared(claim, whole)]
            values.append({key: whole[key] for key in keys if whole.get(key) is not None})
        return cls(entry(cited), values, provenance)

    @classmethod
    def read(cls, path: Path) -> Self | None:
        """Return the receipt in a file, or None if the file may be a ledger."""
        document = stored.load(path, "ledger or a receipt", FORMAT)
        if "id" not in document:
            return None
        for key, kind in {"id": str, "verdict": str, "provenance": dict}.items():
            if not isinstance(document.get(key), kind):
                raise ProdmaintError(f'{path}: the receipt has no valid "{key}".')
        values, provenance = document.pop("values", []), document.pop("provenance")
        if not isinstance(values, list) or not all(map(_has_id, values)):
            raise ProdmaintError(f'{path}: each of the receipt\'s "values" must have an "id".')
        if not isinstance(provenance.get("packages", {}), dict):
            raise ProdmaintError(f'{path}: the receipt has no valid "packages".')
        return cls(document, values, provenance)

    @property
    def id(self) -> str:
        return str(self.cited["id"])

    def dumps(self) -> str:
        """Write it as JSON, with a line for each key and for each of a result's claims."""
        fields = {"format": FORMAT, **self.cited, "provenance": self.provenance}
        lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in fields.items()]
        if self.values:
            lines.append('"values": [\n  ' + ",\n  ".join(map(json.dumps, self.values)) + "\n ]")
        return "{\n " + ",\n ".join(lines) + "\n}\n"

    def changes(self, items: Sequence[Item]) -> list[str]:
        """Say how the items, computed again, differ from it."""
        return differences([self.cited, *self.values], items)

    def is_reworded(self, item: Item) -> bool:
        now = entry(item)
        return any(self.cited.get(key) != now.get(key) for key in _WORDS)

    def environment_changes(self, provenance: Mapping[str, Any]) -> Iterator[str]:
        then, now = _flat(self.provenance), _flat(provenance)
        for key in then | now:
            if then.get(key) != now.get(key):
                was, is_now = (each.get(key) or "unknown" for each in (then, now))
                yield f"{key} was {was}, and is {is_now}"


def _has_id(found: object) -> bool:
    return isinstance(found, dict) and isinstance(found.get("id"), str)


def _flat(provenance: Mapping[str, Any]) -> dict[str, Any]:
    rest = {key: value for key, value in provenance.items() if key != "packages"}
    return rest | dict(provenance.get("packages", {}))
