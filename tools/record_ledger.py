"""Recompute the claims of the papers named, or of all, and record them as the ledger."""

import sys

from prodmaint import ProdmaintError, ledger, papers


def record(paper: papers.Paper) -> list[ledger.Claim]:
    claims = paper.recompute()
    paper.ledger_path.write_text(ledger.dumps(claims, paper.results(claims)), encoding="utf-8")
    return claims


def main() -> None:
    for paper in [papers.get(name) for name in sys.argv[1:]] or papers.catalogue():
        claims = record(paper)
        print(f"{paper.id}: recorded {len(claims)} claims")
        for claim in claims:
            if claim.verdict in ("explained", "differs") and not claim.finding:
                print(f"{claim.id} does not reproduce, and needs a finding that says why.")


if __name__ == "__main__":
    try:
        main()
    except ProdmaintError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
