"""An answer's JSON. It stays a dictionary while keys are added, and is serialised once."""

import dataclasses
import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import orjson

from prodmaint._reader import Notes

FORMAT = 1

_OPTIONS = orjson.OPT_PASSTHROUGH_DATACLASS | orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS
_NOT_ASCII = re.compile("[^\x00-\x7f]+")


@dataclass(frozen=True)
class Document:
    """Called, it returns one line of JSON. That is in ASCII, which no console or pipe garbles."""

    fields: Mapping[str, Any]

    def __call__(self) -> str:
        document = {"format": FORMAT, **self.fields}
        try:
            text = orjson.dumps(document, _fields, _OPTIONS).decode()
        except orjson.JSONEncodeError:
            # It refuses a seed of over 64 bits, and a file's name that is not valid Unicode.
            return json.dumps(document, default=_fields, separators=(",", ":")) + "\n"
        if not text.isascii():
            text = _NOT_ASCII.sub(lambda letters: json.dumps(letters[0])[1:-1], text)
        return text + "\n"


def extended(document: Callable[[], str], added: Mapping[str, Any]) -> Callable[[], str]:
    """Add keys to an answer's ``json``, which is a plain function if a user made the answer."""
    if isinstance(document, Document):
        return Document({**document.fields, **added})
    return lambda: json.dumps({**json.loads(document()), **added}) + "\n"


def fields_of(notes: Notes) -> dict[str, Any]:
    added = {"warnings": notes.questions, "reading": notes.reading, **notes.kept}
    return {key: value for key, value in added.items() if value}


def _fields(record: Any) -> dict[str, Any]:
    """A dataclass's field that is marked as sparse is left out while it has its default."""
    names, sparse = _layout(record.__class__)
    fields = {name: getattr(record, name) for name in names}
    for name, default in sparse:
        if fields[name] == default:
            del fields[name]
    return fields


@cache  # A plan may hold a million records of one kind.
def _layout(kind: type) -> tuple[list[str], list[tuple[str, Any]]]:
    fields = dataclasses.fields(kind)
    sparse = [(field.name, field.default) for field in fields if field.metadata.get("sparse")]
    return [field.name for field in fields], sparse
