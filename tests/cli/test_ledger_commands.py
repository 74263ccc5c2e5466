import json

import pytest
from pybtex.database import parse_string

import prodmaint


@pytest.mark.slow
def test_verify_prints_the_documented_json(cli):
    done = cli("verify", "aghezzaf2007", "--json")
    document = json.loads(done.stdout)
    assert (done.returncode, document["format"]) == (0, 1)
    keys = {"id", "paper", "location", "printed", "computed", "tolerance", "verdict", "note"}
    assert all(keys <= claim.keys() for claim in document["claims"])
    claim = next(c for c in document["claims"] if c["id"] == "aghezzaf2007.table5.total.k5")
    assert (claim["printed"], claim["verdict"]) == (659.05, "explained")
    assert (claim["computed"], claim["corrected"]) == pytest.approx((644.768, 659.048), abs=1e-3)


def test_cite_gives_both_values_and_valid_bibtex(cli):
    sentence, _, bibtex = cli("cite", "aghezzaf2007.table5.total.k5").stdout.partition("@")
    assert all(word in sentence for word in ("659.05", "644.768", "659.048", "explained"))
    entries = parse_string("@" + bibtex, "bibtex").entries
    assert list(entries) == ["aghezzaf2007", f"prodmaint-{prodmaint.__version__}"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["verify", "zhou"], "paper is 'zhou', but must be one of 'aghezzaf2007'"),
        (["verify", "--against", "absent.json"], "absent.json: No such file"),
        (["cite", "aghezzaf2007.table5.totl.k5"], "perhaps aghezzaf2007.table5.total.k5"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(cli, arguments, message):
    done = cli(*arguments)
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr


def test_verify_lists_results_and_cite_takes_their_ids(cli):
    document = json.loads(cli("verify", "zhou2012", "--json").stdout)
    keys = {"id", "paper", "statement", "headline", "verdict", "claims", "severity", "largest_miss"}
    assert all(keys <= result.keys() for result in document["results"])
    first = document["results"][0]
    assert (first["headline"], first["verdict"]) == (True, "differs")
    assert f"(result {first['id']}: differs): {first['answer']}" in cli("cite", first["id"]).stdout


def test_cite_does_not_make_a_failure_of_a_last_digit(cli):
    minor, major = (cli("cite", f"zhou2012.table{n}").stdout for n in (4, 6))
    assert "minor miss): It holds but for the last digit" in minor and "is minor." in minor
    assert "by 10 to 19 %" in major and "is major." in major
