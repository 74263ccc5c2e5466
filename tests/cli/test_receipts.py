"""`verify ID`, and the receipts of `cite`."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from prodmaint import papers
from prodmaint._base.provenance import provenance
from prodmaint.papers.ladder import _audit

CLAIM, RESULT = "zhou2012.table6.proposed", "zhou2012.table6"
FINDING = "finding.ladder.zhou2012.saving.simple"
STORED = Path(__file__).parents[1] / "release" / "receipts-1"


@pytest.fixture(scope="module")
def computed():
    return papers.get("zhou2012").recompute()


@pytest.fixture(autouse=True)
def _compute_the_claims_once(computed, monkeypatch):
    monkeypatch.setattr(papers.zhou2012, "claims", lambda: computed)


@pytest.fixture
def receipt(cli, tmp_path):
    def save(id, change=lambda document: None):
        path = tmp_path / "receipt.json"
        done = cli("cite", id, "--receipt", path)
        assert (done.returncode, done.stdout) == (0, papers.cite(id))
        change(document := json.loads(path.read_text()))
        path.write_text(json.dumps(document))
        return path

    return save


@pytest.mark.slow
@pytest.mark.parametrize(
    ("id", "part"), [(CLAIM, "claims"), (RESULT, "results"), (FINDING, "findings")]
)
def test_one_id_is_verified_alone(cli, tmp_path, id, part):
    done = cli("verify", id, "--json")
    document = json.loads(done.stdout)
    assert (done.returncode, document["provenance"]) == (0, provenance())
    assert [each["id"] for each in document[part]] == [id]
    (saved := tmp_path / "saved.json").write_text(done.stdout)
    assert cli("verify", id, "--against", saved).stdout.startswith(f"{id} matches {saved}.")
    absent = cli("verify", "zhou2012.table4", "--against", saved)
    assert absent.returncode == 2 and "does not hold zhou2012.table4" in absent.stderr


@pytest.mark.parametrize("id", [CLAIM, RESULT, FINDING])
def test_a_fresh_receipt_holds(cli, receipt, id):
    document = json.loads((path := receipt(id)).read_text())
    assert (document["format"], document["id"], document["provenance"]) == (1, id, provenance())
    done = cli("verify", "--against", path)
    assert done.returncode == 0 and done.stdout.startswith(f"The receipt for {id} still holds")
    assert "The environment is the receipt's." in done.stdout


@pytest.mark.parametrize("path", sorted(STORED.glob("*.json")), ids=lambda path: path.stem)
def test_a_receipt_of_format_1_holds_however_it_was_saved(cli, tmp_path, path):
    """Never regenerate these files."""
    (copy := tmp_path / path.name).write_text(path.read_text(), "utf-16", newline="\r\n")
    done = cli("verify", "--against", copy)
    assert done.returncode == 0 and "still holds" in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("id", "change", "message"),
    [
        (CLAIM, lambda d: d.update(computed=14.5), "computed was 14.5"),
        (RESULT, lambda d: d.update(verdict="explained"), "verdict was 'explained'"),
        (RESULT, lambda d: d["values"][0].update(corrected=9), "model1: corrected was 9"),
        (FINDING, lambda d: d.update(n=149), "n was 149, and is now 150"),
        (FINDING, lambda d: d.update(interval=[0, 9]), "interval was [0, 9]"),
    ],
)
def test_a_receipt_with_another_value_does_not_hold(cli, receipt, id, change, message):
    done = cli("verify", "--against", receipt(id, change))
    assert done.returncode == 1 and "no longer holds" in done.stdout and message in done.stderr


def test_a_finding_does_not_hold_if_its_instances_come_out_otherwise(cli, monkeypatch):
    record = papers.ladder.recorded_study()
    other = replace(record, costs=record.costs + 1)
    monkeypatch.setattr(_audit, "recorded_study", lambda: other)
    done = cli("verify", FINDING)
    assert done.returncode == 1 and done.stdout.startswith(f"{FINDING} has moved")
    assert "ladder study, zhou2012 0, joint" in done.stderr and "chen2015" not in done.stderr


def test_another_environment_and_other_words_are_named_but_fail_nothing(cli, receipt):
    def change(document):
        document["provenance"] |= {"version": "0.0.1", "commit": "abc"}
        document["provenance"]["packages"]["highspy"] = "0.1"
        document["answer"] = "Other words."

    done = cli("verify", "--against", receipt(RESULT, change))
    assert done.returncode == 0 and "Its wording has changed" in done.stdout
    named = [line.split()[0] for line in done.stdout.splitlines() if line.startswith("  ")]
    assert named == ["version", "commit", "highspy"]


def test_no_receipt_is_saved_for_a_value_that_this_environment_does_not_give(
    cli, computed, monkeypatch, tmp_path
):
    moved = [replace(each, computed=1.0) if each.id == CLAIM else each for each in computed]
    monkeypatch.setattr(papers.zhou2012, "claims", lambda: moved)
    done = cli("cite", CLAIM, "--receipt", tmp_path / "receipt.json")
    assert (done.returncode, done.stdout) == (1, "") and not list(tmp_path.iterdir())


def test_a_file_is_replaced_only_by_force(cli, tmp_path):
    (path := tmp_path / "mine.json").write_text("mine")
    refused = cli("cite", CLAIM, "--receipt", path)
    assert (refused.returncode, path.read_text()) == (2, "mine") and "--force" in refused.stderr
    assert cli("cite", CLAIM, "--receipt", path, "--force").returncode == 0
    assert json.loads(path.read_text())["id"] == CLAIM


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.update(format=2), "its format is 2; this version reads 1"),
        (lambda d: d.pop("verdict"), 'no valid "verdict"'),
        (lambda d: d.update(provenance=None), 'no valid "provenance"'),
        (lambda d: d["provenance"].update(packages=[1]), 'no valid "packages"'),
        (lambda d: d.update(values=[3]), 'must have an "id"'),
        (lambda d: d.update(id="name2030.table1"), "has no name2030.table1"),
    ],
)
def test_a_damaged_receipt_is_named_with_its_fault(cli, receipt, change, message):
    done = cli("verify", "--against", path := receipt(CLAIM, change))
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"Error: {path}") and message in done.stderr


def test_a_receipt_for_something_else_is_refused(cli, receipt):
    done = cli("verify", RESULT, "--against", receipt(CLAIM))
    assert done.returncode == 2 and f"receipt for {CLAIM}, not for {RESULT}" in done.stderr
