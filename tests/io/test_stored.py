"""Results that format 1 stored must open whole in every later release. Never regenerate these."""

import json
from pathlib import Path

import pytest

from prodmaint import ProdmaintError, io
from prodmaint._base.models import MODELS

FOLDER = Path(__file__).with_name("format1")


def holds(now, then):
    """Later releases may add keys, but lose and change none."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize("name", [model.command for model in MODELS.values()])
def test_a_stored_result_opens_whole(name):
    path = FOLDER / f"{name}.json"
    assert holds(json.loads(io.result_json(io.read_result(path))), json.loads(path.read_text()))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "its format is 2"),
        ({"model": "os"}, "not the result"),
        ({"plan": {}}, "missing"),
    ],
)
def test_a_result_that_cannot_be_opened_says_why(tmp_path, change, message):
    stored = json.loads((FOLDER / "lot-sizing.json").read_text())
    (path := tmp_path / "result.json").write_text(json.dumps(stored | change))
    with pytest.raises(ProdmaintError, match=message):
        io.read_result(path)
