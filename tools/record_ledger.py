"""Recompute the claims of the papers named, our findings, or all, and record them as the ledger."""

import sys

from prodmaint import ProdmaintError, ledger, papers


def record(paper: papers.Paper) -> list[ledger.Claim]:
    claims = paper.recompute()
    paper.ledger_path.write_text(ledger.dumps(claims, paper.results(claims)), encoding="utf-8")
    return claims


def record_findings() -> list[ledger.OwnFinding]:
    """Record them, unless that would lose an id that someone may have cited."""
    fresh = papers.findings.recompute()
    if lost := [id for id in papers.findings.recorded() if id not in fresh]:
        raise ProdmaintError(
            f"These findings are no longer computed: {', '.join(lost)}. An id must stay, so give "
            f"the reason for each in {papers.findings.WITHDRAWN}."
        )
    papers.findings.LEDGER.write_text(ledger.dumps([], [], fresh.values()), encoding="utf-8")
    return list(fresh.values())


def main() -> None:
    everything = [*(paper.id for paper in papers.catalogue()), papers.findings.NAME]
    for name in sys.argv[1:] or everything:
        if name == papers.findings.NAME:
            print(f"{name}: recorded {len(record_findings())}")
            continue
        claims = record(papers.get(name))
        print(f"{name}: recorded {len(claims)} claims")
        for claim in claims:
            if claim.verdict in ("explained", "differs") and not claim.finding:
                print(f"{claim.id} does not reproduce, and needs a finding that says why.")


if __name__ == "__main__":
    try:
        main()
    except ProdmaintError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
