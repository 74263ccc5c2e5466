import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from prodmaint import ProdmaintError, ledger, papers
from prodmaint.ledger import Claim, Finding, Slip


def number(printed="1.20", computed=1.2, id="p.a", **options):
    return Claim.number(id, "Table 1", "a", printed=printed, computed=computed, **options)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        (number(computed=1.205), "reproduced"),
        (number(computed=1.2051), "differs"),
        (number("1.2", 1.249), "reproduced"),
        (number(computed=1.209, terms=2), "reproduced"),
        (number(computed=1.23, std_error=0.01), "reproduced"),
        (number(computed=1.24, std_error=0.01), "differs"),
        (number(computed=2, corrected=1.2), "explained"),
        (number(computed=2, corrected=1.3), "differs"),
        (number(computed=2, spread=(1, 3)), "consistent"),
        (number(computed=2, spread=(1.3, 3)), "differs"),
        (number(computed=float("nan")), "differs"),
        (Claim.statement("p.b", "", "", printed="x", computed="y", corrected="x"), "explained"),
        (Claim.statement("p.b", "", "", printed="x", computed="y"), "differs"),
    ],
)
def test_the_verdict_follows_from_the_values(claim, verdict):
    assert claim.verdict == verdict


@pytest.mark.parametrize(
    ("claim", "severity", "miss"),
    [
        (number(computed=1.204), "none", 0),
        (number(computed=1.21), "minor", 0.01 / 1.2),
        (number(computed=1.2101), "major", 0.0101 / 1.2),
        (number("-1.20", 5, corrected=-1.5), "major", 0.25),
        (number("0.0", 0.3), "major", None),
        (number(computed=float("inf")), "major", None),
        (number(computed=2.4, finding=Slip("T", "N")), "minor", 1),
        (number(computed=3, spread=(1.8, 4), basis="draws", p_value=0.5), "minor", 0.5),
        (number(computed=3, spread=(1, 4), basis="draws", p_value=0.001), "major", 1.5),
        (Claim.statement("p.b", "", "", printed="x", computed="y"), "major", None),
        (replace(number(computed=1.7), intended=1.7), "none", 0),
        (replace(number(computed=1.8), intended=1.7), "major", 0.5),
    ],
)
def test_the_severity_and_the_size_of_a_miss_follow_from_the_values(claim, severity, miss):
    assert (claim.severity, claim.miss) == (severity, pytest.approx(miss))


def test_a_claim_that_reproduces_carries_no_correction():
    claim = number(corrected=5, finding=Finding("Title", "Note"))
    assert (claim.corrected, claim.finding, claim.note) == (None, "", "")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_saved_ledger_reads_back_whole(tmp_path, encoding):
    claims = [number(computed=2, corrected=1.5, spread=(1, 3), finding=Slip("T", "N"))]
    claims.append(replace(number(id="p.b"), intended=1.7))
    (path := tmp_path / "saved.json").write_text(ledger.dumps(claims), encoding)
    assert ledger.read(path) == claims
    assert ledger.moved(claims, path, ["p"]) == []


def test_every_kind_of_move_is_reported(tmp_path):
    (path := tmp_path / "saved.json").write_text(ledger.dumps([number(), number(id="p.gone")]))
    changes = ledger.moved([replace(number(), computed=1.2001), number(id="p.new")], path, ["p"])
    assert changes == [
        "p.a: computed was 1.2, and is now 1.2001",
        "p.new: not in the recorded ledger",
        "p.gone: recorded, but no longer computed",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "line 1: not JSON"),
        ("[]", "not a ledger"),
        ('{"format": 2, "claims": []}', "its format is 2"),
        ('{"format": 1, "claims": [{"id": "x"}]}', 'claim 1: it has no valid "paper"'),
        (ledger.dumps([number(), number()]), "claim 2: the id p.a is repeated"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, text, message):
    (path := tmp_path / "bad.json").write_text(text)
    with pytest.raises(ProdmaintError, match=f"bad.json.*{message}"):
        ledger.read(path)


@pytest.mark.parametrize("paper", papers.catalogue(), ids=lambda paper: paper.id)
def test_a_recorded_ledger_is_well_formed(paper):
    entries = json.loads(paper.ledger_path.read_text())["claims"]
    assert entries or paper.remark
    for claim, entry in zip(paper.recorded(), entries, strict=True):
        assert re.fullmatch(rf"{paper.id}(\.[\w-]+)+", claim.id)
        assert claim.verdict == entry["verdict"]
        if claim.verdict in ("explained", "differs"):
            assert claim.finding and claim.note, claim.id


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        (number(corrected=1.201, basis="corrected"), "reproduced"),
        (number(corrected=2, basis="corrected"), "differs"),
        (number(computed=2, corrected=1.2, basis="corrected"), "explained"),
        (number(corrected=1.2, spread=(1, 3), basis="draws"), "consistent"),
        (number(spread=(2, 3), basis="draws", p_value=0.5), "differs"),
        (number(spread=(1, 3), basis="draws", p_value=0.009), "differs"),
    ],
)
def test_a_lucky_match_earns_nothing(claim, verdict):
    assert claim.verdict == verdict
    assert claim.corrected is not None or claim.p_value


@pytest.mark.slow
def test_a_ledger_of_release_0_1_0_opens_whole_and_shows_what_moved(cli):
    """Never regenerate this file."""
    path = Path(__file__).with_name("format1") / "aghezzaf2007.json"
    stored = json.loads(path.read_text())["claims"]
    assert json.loads(ledger.dumps(ledger.read(path)))["claims"] == stored
    done = cli("verify", "aghezzaf2007", "--against", path)
    assert done.returncode == 1
    assert "best_production_cycle: verdict was 'reproduced', and is now 'explained'" in done.stderr
    assert "no longer computed" not in done.stderr


def test_a_result_that_has_moved_is_reported(tmp_path):
    paper = papers.get("zhou2012")
    claims, (first, *others) = paper.recorded(), paper.results()
    (path := tmp_path / "saved.json").write_text(
        ledger.dumps(claims, [replace(first, verdict=ledger.Verdict.REPRODUCED), *others])
    )
    assert ledger.moved(claims, path, [paper.id], paper.results()) == [
        f"{first.id}: verdict was 'reproduced', and is now 'differs'"
    ]


def test_a_severity_that_has_moved_is_reported(tmp_path):
    paper = papers.get("zhou2012")
    claims, (first, *others) = paper.recorded(), paper.results()
    (path := tmp_path / "saved.json").write_text(
        ledger.dumps(claims, [replace(first, severity="minor"), *others])
    )
    assert ledger.moved(claims, path, [paper.id], paper.results()) == [
        f"{first.id}: severity was 'minor', and is now 'major'"
    ]
