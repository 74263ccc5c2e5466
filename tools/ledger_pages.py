"""A Sphinx extension that writes verdicts, the errata and the claim lists from the ledger."""

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import chain, takewhile
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.docutils import SphinxDirective
from sphinx.util.nodes import make_refnode

from prodmaint import __version__, ledger, papers
from prodmaint._show.words import markdown as escaped
from prodmaint.ledger import TINTS, Claim, PaperResult, Verdict

# The errata show this many claims of a finding, and fold away a longer list.
SHORT_LIST = 8


def _table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> list[str]:
    header = list(header)
    lines = [header, ["---"] * len(header), *rows]
    return ["| " + " | ".join(line) + " |" for line in lines] + [""]


def _values(claim: Claim) -> list[str]:
    """Return the cells for the printed, computed and corrected values, and the verdict."""
    computed = claim.format(claim.computed, 1)
    if claim.spread:
        computed += " ({} to {})".format(*(claim.format(end, 1) for end in claim.spread))
    corrected = "" if claim.corrected is None else claim.format(claim.corrected, 1)
    values = map(escaped, [claim.format(claim.printed), computed, corrected])
    # A sequence such as 1,2,6,7 may break at its commas.
    return [*(re.sub(r",(?=\S)", ",<wbr>", value) for value in values), claim.verdict.value]


def _grouped(claims: Iterable[Claim], field: str) -> dict[str, list[Claim]]:
    groups = defaultdict(list)
    for claim in claims:
        groups[getattr(claim, field)].append(claim)
    return groups


def _shared(notes: Iterable[str]) -> str:
    """Return the sentences with which all these notes begin."""
    places = zip(*(re.split(r"(?<=\.) ", note) for note in notes), strict=False)
    return " ".join(same[0] for same in takewhile(lambda place: len(set(place)) == 1, places))


def _own(claim: Claim, shared: dict[str, str]) -> str:
    """Return what a claim's note adds to its finding's, as a line of a table's cell."""
    rest = claim.note.removeprefix(shared[claim.finding]).strip() if claim.finding else ""
    return f"<br>{escaped(rest)}" if rest else ""


def _slug(words: str) -> str:
    return re.sub(r"\W+", "-", words.lower()).strip("-")


def _label(claim: Claim) -> str:
    return f"{claim.paper}-{_slug(claim.finding)}"


def _csv_path(claim: Claim) -> str:
    return f"data/{claim.paper}-{_slug(claim.location)}.csv"


def _evidence(result: PaperResult, by_id: dict[str, Claim]) -> str:
    """Link to a result's claims if they are few, and else to the findings behind its verdict."""
    if len(result.claims) <= SHORT_LIST:
        return ", ".join(f"{{claim}}`{id}`" for id in result.claims)
    decisive = [by_id[id] for id in result.claims if by_id[id].verdict is result.verdict]
    findings = _grouped((claim for claim in decisive if claim.finding), "finding")
    return "; ".join(f"{{ref}}`{_label(claims[0])}`" for claims in findings.values())


class LedgerDirective(SphinxDirective):
    """A directive whose content is Markdown written from the recorded ledger."""

    def markdown(self) -> list[str]:
        raise NotImplementedError

    def run(self) -> list[nodes.Node]:
        for paper in papers.catalogue():
            self.env.note_dependency(str(paper.ledger_path))
        # Rendered in place, not nested, so that its headings become sections of the page.
        self.state._renderer.nested_render_text("\n".join(self.markdown()), self.lineno)
        return []


def _verdict(verdict: Verdict) -> str:
    return f'<span class="verdict {verdict}">{verdict}</span>'


class Tally(LedgerDirective):
    """The count of each verdict among the claims, for every paper or for the one named."""

    optional_arguments = 1

    def markdown(self) -> list[str]:
        chosen = [papers.get(name) for name in self.arguments] or papers.catalogue()
        rows = []
        for paper in chosen:
            tally = Counter(claim.verdict for claim in paper.recorded())
            name = f"[{paper.label}](/notebooks/{paper.id}/overview): {paper.topic}"
            total = f"[{tally.total()}](/book/claims/{paper.id})"
            rows.append([name, total, *(str(tally[verdict]) for verdict in Verdict)])
        header = ["Paper", "Claims", *(verdict.capitalize() for verdict in Verdict)]
        return _table(header, rows)


class Errata(LedgerDirective):
    """Every finding, with its claims. Those of a consistent claim are on its paper's page."""

    def markdown(self) -> list[str]:
        lines = []
        for paper in papers.catalogue():
            wrong = [claim for claim in paper.recorded() if claim.finding]
            lines += [f"(errata-{paper.id})=", f"## {paper.label}", ""]
            if not wrong:
                lines += [escaped(paper.remark) or "We found no discrepancy.", ""]
            for title, claims in _grouped(wrong, "finding").items():
                lines += [f"({_label(claims[0])})=", f"### {escaped(title)}", ""]
                lines += [f"{escaped(_shared(claim.note for claim in claims))}\n"]
                if drawn := sum(claim.verdict is Verdict.CONSISTENT for claim in claims):
                    lines += [f"[Consistent claims](/book/claims/{paper.id}): {drawn}.\n"]
                if not (claims := [c for c in claims if c.verdict is not Verdict.CONSISTENT]):
                    continue
                rows = [
                    [f"{{claim}}`{claim.id}`<br>{escaped(claim.subject)}", *_values(claim)]
                    for claim in claims
                ]
                table = _table(["Claim", "Printed", "Computed", "Corrected", "Verdict"], rows)
                if len(claims) > SHORT_LIST:
                    table = [f":::{{dropdown}} The {len(claims)} claims", *table, ":::", ""]
                lines += table
        return lines


class Claims(LedgerDirective):
    """Every claim of one paper, each with its id as an anchor."""

    required_arguments = 1

    def markdown(self) -> list[str]:
        paper = papers.get(self.arguments[0])
        lines = [escaped(paper.remark), ""]
        by_id = {claim.id: claim for claim in paper.recorded()}
        if results := paper.results():
            rows = [
                [
                    f"{{claim-anchor}}`{each.id}`<br>{escaped(each.statement)}",
                    f"{escaped(each.answer)}<br>{_evidence(each, by_id)}",
                    _verdict(each.verdict),
                ]
                for each in results
            ]
            lines += ["## Results", "", *_table(["Result", "Does it hold?", "Verdict"], rows)]
            lines += ["## Claims in all", "", f"```{{tally}} {paper.id}", "```", ""]
        findings = _grouped(paper.recorded(), "finding").items()
        shared = {title: _shared(claim.note for claim in own) for title, own in findings}
        for location, claims in _grouped(paper.recorded(), "location").items():
            rows = []
            for claim in claims:
                *values, verdict = _values(claim)
                if claim.finding:
                    verdict = f"{{ref}}`{verdict} <{_label(claim)}>`"
                tolerance = "exact" if claim.tolerance is None else f"{claim.tolerance:.2g}"
                name = f"{{claim-anchor}}`{claim.id}`<br>{escaped(claim.subject)}"
                rows.append([name + _own(claim, shared), *values, tolerance, verdict])
            header = ["Claim", "Printed", "Computed", "Corrected", "Tolerance", "Verdict"]
            others = [c for c in claims if c.note and not c.finding]
            notes = [f"{escaped(note)}\n" for note in _grouped(others, "note")]
            tests = sorted({f"{c.p_value:.2g}" for c in claims if c.p_value and c.spread})
            notes += [f"Joint tests: p = {', '.join(tests)}.\n"] * bool(tests)
            download = f'<a download href="../../{_csv_path(claims[0])}">Download as CSV</a>'
            lines += [f"## {escaped(location)}", "", download, "", *notes, *_table(header, rows)]
        return lines


class ClaimLink(nodes.Inline, nodes.TextElement):
    """A link to a claim, resolved once every page has been read."""


def _anchor_role(_name: str, raw: str, claim_id: str, *_: object) -> tuple[list, list]:
    return [nodes.literal(raw, claim_id, ids=[claim_id], classes=["claim-id"])], []


def _link_role(_name: str, raw: str, claim_id: str, *_: object) -> tuple[list, list]:
    return [ClaimLink(raw, claim_id)], []


def _verdict_role(_name: str, raw: str, result_id: str, *_: object) -> tuple[list, list]:
    return [ClaimLink(raw, result_id, verdict=True)], []


@cache
def _known() -> dict[str, Claim | PaperResult]:
    return {e.id: e for p in papers.catalogue() for e in (*p.recorded(), *p.results())}


def _resolve_links(app: Sphinx, doctree: nodes.document, page: str) -> None:
    known = _known()
    if page.startswith("notebooks/"):
        # A notebook's scoreboard gives each result's id, since Jupyter has no page to link to.
        for code in list(doctree.findall(nodes.literal)):
            if isinstance(known.get(code.astext()), PaperResult):
                code.replace_self(ClaimLink("", code.astext(), brief=True))
    if links := list(doctree.findall(ClaimLink)):
        for link in links:
            claim = known[link.astext()]
            words = nodes.literal("", claim.id, classes=["claim-id"])
            words = nodes.inline("", "evidence") if link.get("brief") else words
            if link.get("verdict"):
                words = nodes.inline(
                    "", claim.verdict.value, classes=["verdict", claim.verdict.value]
                )
            target = f"book/claims/{claim.paper}"
            link.replace_self(make_refnode(app.builder, page, target, claim.id, words))


def _configure(_app: Sphinx, config: Config) -> None:
    config.version = config.release = __version__
    config.html_theme_options["extra_footer"] = f"prodmaint, version {__version__}"
    for paper in papers.catalogue():
        config.bibtex_bibfiles.append(str(Path(paper.ledger_path).with_name("citation.bib")))


def _write_downloads(app: Sphinx, error: Exception | None) -> None:
    """Put the whole ledger beside the pages as JSON, and each of the papers' tables as CSV."""
    if error is not None:
        return
    site = Path(app.outdir)
    (site / "data").mkdir(exist_ok=True)
    recorded = [paper.recorded() for paper in papers.catalogue()]
    results = chain(*(paper.results() for paper in papers.catalogue()))
    (site / "data/ledger.json").write_text(
        ledger.dumps(chain(*recorded), results), encoding="utf-8"
    )
    columns = ["id", "subject", "printed", "computed", "corrected", "tolerance", "verdict"]
    for claims in chain(*(_grouped(each, "location").values() for each in recorded)):
        with (site / _csv_path(claims[0])).open("w", encoding="utf-8", newline="") as file:
            rows = [
                [*(getattr(c, name) for name in columns), *(c.spread or (None, None))]
                for c in claims
            ]
            csv.writer(file).writerows([[*columns, "spread_low", "spread_high"], *rows])


def _write_tints(app: Sphinx) -> None:
    rules = [f".{name} {{ background: {tint}; }}\n" for name, tint in TINTS.items()]
    (folder := Path(app.outdir, "_static")).mkdir(parents=True, exist_ok=True)
    (folder / "verdicts.css").write_text("".join(rules), encoding="utf-8")
    app.add_css_file("verdicts.css")


def setup(app: Sphinx) -> dict[str, object]:
    app.add_directive("tally", Tally)
    app.add_directive("errata", Errata)
    app.add_directive("claims", Claims)
    app.add_role("claim-anchor", _anchor_role)
    app.add_role("claim", _link_role)
    app.add_role("verdict", _verdict_role)
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _write_tints)
    app.connect("doctree-resolved", _resolve_links)
    app.connect("build-finished", _write_downloads)
    return {"version": __version__, "parallel_read_safe": True}
