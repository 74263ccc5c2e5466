"""Recompute the claims of the papers named, or of all, and record them as the ledger."""

import sys

from prodmaint import ledger, papers

if __name__ == "__main__":
    for paper in [papers.get(name) for name in sys.argv[1:]] or papers.catalogue():
        claims = paper.recompute()
        paper.ledger_path.write_text(ledger.dumps(claims, paper.results(claims)), encoding="utf-8")
        print(f"{paper.id}: recorded {len(claims)} claims")
