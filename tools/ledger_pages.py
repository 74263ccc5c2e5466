"""A Sphinx extension that writes verdicts, the errata and the claim lists from the ledger."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache
from html import escape
from itertools import takewhile
from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.docutils import SphinxDirective
from sphinx.util.nodes import make_refnode

from prodmaint import __version__, papers
from prodmaint._show.words import markdown as escaped
from prodmaint.ledger import LABELS, Claim, Item, Label, OwnFinding, PaperResult, Verdict, label
from tools import links
from tools.ledger_files import csv_path, grouped, slug

# The errata show this many claims of a finding, and fold away a longer list.
SHORT_LIST = 8
_READING = """A *result* is a conclusion, a table or a figure as a whole, and a *claim* is one
printed value. **Computed** is our value from the inputs as stated, with the range of our random
draws in brackets, and **corrected** is ours after our corrections. [The ledger](/book/ledger)
explains the verdicts, severities and tolerances."""


def table_lines(header: Iterable[str], rows: Iterable[Iterable[str]]) -> list[str]:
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
    return [*(re.sub(r",(?=\S)", ",<wbr>", value) for value in values), label(claim).words]


def _shared(notes: Iterable[str]) -> str:
    """Return the sentences with which all these notes begin."""
    places = zip(*(re.split(r"(?<=\.) ", note) for note in notes), strict=False)
    return " ".join(same[0] for same in takewhile(lambda place: len(set(place)) == 1, places))


def _own(claim: Claim, shared: dict[str, str]) -> str:
    """Return what a claim's note adds to its finding's, as a line of a table's cell."""
    rest = claim.note.removeprefix(shared[claim.finding]).strip() if claim.finding else ""
    return f"<br>{escaped(rest)}" if rest else ""


def _finding_label(claim: Claim) -> str:
    return f"{claim.paper}-{slug(claim.finding)}"


def _evidence(result: PaperResult, by_id: dict[str, Claim]) -> str:
    """Link to a result's claims if they are few, and else to the findings behind its verdict."""
    if len(result.claims) <= SHORT_LIST:
        return ", ".join(f"{{claim}}`{id}`" for id in result.claims)
    decisive = [by_id[id] for id in result.claims if by_id[id].verdict is result.verdict]
    findings = grouped((claim for claim in decisive if claim.finding), "finding")
    return "; ".join(f"{{ref}}`{_finding_label(claims[0])}`" for claims in findings.values())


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


def _verdict(result: PaperResult) -> str:
    """Return the verdict, with the severity and the largest miss where they add to it."""
    shown = label(result)
    lines = [f'<span class="verdict {shown.name}">{shown.words}</span>']
    if result.severity != "none" and shown.name != result.severity:
        lines.append(f"severity: {result.severity}")
    if result.largest_miss:
        lines.append(f"largest miss: {100 * result.largest_miss:.2g} %")
    return "<br>".join(lines)


def copy_button(item: Item) -> str:
    text = escape(papers.citation(item, links.book_address()))
    # As entities, the line breaks and bars cannot end the table's row or cell.
    text = text.replace("\n", "&#10;").replace("|", "&#124;")
    return f'<button class="copy-citation" data-clipboard-text="{text}">Copy citation</button>'


def _download(path: str) -> str:
    return f'<a download href="../../{path}">Download as CSV</a>'


class Tally(LedgerDirective):
    """The count of each verdict among the claims, for every paper or for the one named."""

    optional_arguments = 1

    def markdown(self) -> list[str]:
        chosen = [papers.get(name) for name in self.arguments] or papers.catalogue()
        rows = []
        for paper in chosen:
            tally = Counter(map(label, paper.recorded()))
            name = f"[{paper.label}](/notebooks/{paper.id}/overview): {paper.topic}"
            total = f"[{tally.total()}](/book/claims/{paper.id})"
            rows.append([name, total, *(str(tally[each]) for each in LABELS.values())])
        header = ["Paper", "Claims", *(each.words.capitalize() for each in LABELS.values())]
        return table_lines(header, rows)


class Errata(LedgerDirective):
    """Every finding, with its claims. Those of a consistent claim are on its paper's page."""

    def markdown(self) -> list[str]:
        lines = []
        for paper in papers.catalogue():
            wrong = [claim for claim in paper.recorded() if claim.finding]
            lines += [f"(errata-{paper.id})=", f"## {paper.label}", ""]
            lines += [f"The chapter: [{paper.topic}](/notebooks/{paper.id}/overview).", ""]
            if not wrong:
                lines += [escaped(paper.remark) or "We found no discrepancy.", ""]
            for title, claims in grouped(wrong, "finding").items():
                lines += [f"({_finding_label(claims[0])})=", f"### {escaped(title)}", ""]
                lines += [f"{escaped(_shared(claim.note for claim in claims))}\n"]
                if drawn := sum(claim.verdict is Verdict.CONSISTENT for claim in claims):
                    own_page = f"[the paper's page](/book/claims/{paper.id})"
                    lines += [f"Consistent claims, on {own_page}: {drawn}.\n"]
                if not (claims := [c for c in claims if c.verdict is not Verdict.CONSISTENT]):
                    continue
                rows = [
                    [f"{{claim}}`{claim.id}`<br>{escaped(claim.subject)}", *_values(claim)]
                    for claim in claims
                ]
                table = table_lines(["Claim", "Printed", "Computed", "Corrected", "Verdict"], rows)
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
                    f"{{claim-anchor}}`{each.id}`<br>{escaped(each.statement)}<br>"
                    + copy_button(each),
                    f"{escaped(each.answer)}<br>{_evidence(each, by_id)}",
                    _verdict(each),
                ]
                for each in results
            ]
            lines += [_READING, "", "## Results", "", _download(csv_path(paper.id, "results")), ""]
            lines += [*table_lines(["Result", "Does it hold?", "Verdict"], rows)]
            lines += ["## Claims in all", "", f"```{{tally}} {paper.id}", "```", ""]
        findings = grouped(paper.recorded(), "finding").items()
        shared = {title: _shared(claim.note for claim in own) for title, own in findings}
        for location, claims in grouped(paper.recorded(), "location").items():
            rows = []
            for claim in claims:
                *values, verdict = _values(claim)
                if claim.finding:
                    verdict = f"{{ref}}`{verdict} <{_finding_label(claim)}>`"
                tolerance = "exact" if claim.tolerance is None else f"{claim.tolerance:.2g}"
                name = f"{{claim-anchor}}`{claim.id}`<br>{escaped(claim.subject)}"
                rows.append([name + _own(claim, shared), *values, tolerance, verdict])
            header = ["Claim", "Printed", "Computed", "Corrected", "Tolerance", "Verdict"]
            others = [c for c in claims if c.note and not c.finding]
            notes = [f"{escaped(note)}\n" for note in grouped(others, "note")]
            tests = sorted({f"{c.p_value:.2g}" for c in claims if c.p_value and c.spread})
            if tests:
                notes.append(f"Joint tests: p = {', '.join(tests)}.\n")
            download = _download(csv_path(paper.id, location))
            lines += [
                f"## {escaped(location)}",
                "",
                download,
                "",
                *notes,
                *table_lines(header, rows),
            ]
        return lines


class ClaimLink(nodes.Inline, nodes.TextElement):
    """A link to a claim, resolved once every page has been read."""


def _anchor_role(_name: str, raw: str, claim_id: str, *_: object) -> tuple[list, list]:
    """An id is its row's anchor, a link to that row, and an entry that the search goes by."""
    entry = addnodes.index(entries=[("single", claim_id, claim_id, "main", None)])
    code = nodes.literal(raw, claim_id, ids=[claim_id], classes=["claim-id"])
    return [entry, nodes.reference("", "", code, refid=claim_id, internal=True)], []


def _link_role(_name: str, raw: str, claim_id: str, *_: object) -> tuple[list, list]:
    return [ClaimLink(raw, claim_id)], []


def _verdict_role(_name: str, raw: str, result_id: str, *_: object) -> tuple[list, list]:
    return [ClaimLink(raw, result_id, verdict=True)], []


def _key_role(_name: str, raw: str, name: str, *_: object) -> tuple[list, list]:
    return [_badge(LABELS[name])], []


def _badge(shown: Label) -> nodes.inline:
    return nodes.inline("", f"{shown.mark}\u00a0{shown.words}", classes=["verdict", shown.name])


@cache
def _known() -> dict[str, Item]:
    return papers.recorded_items()


def _resolve_links(app: Sphinx, doctree: nodes.document, page: str) -> None:
    known = _known()
    if page.startswith("notebooks/"):
        # A notebook's scoreboard gives each result's id, since Jupyter has no page to link to.
        for code in list(doctree.findall(nodes.literal)):
            if isinstance(known.get(code.astext()), PaperResult):
                code.replace_self(ClaimLink("", code.astext(), brief=True))
    if found := list(doctree.findall(ClaimLink)):
        for link in found:
            claim = known[link.astext()]
            words = nodes.literal("", claim.id, classes=["claim-id"])
            words = nodes.inline("", "evidence") if link.get("brief") else words
            if link.get("verdict"):
                words = _badge(label(claim))
            is_ours = isinstance(claim, OwnFinding)
            target = "book/findings" if is_ours else f"book/claims/{claim.paper}"
            link.replace_self(make_refnode(app.builder, page, target, claim.id, words))


def _configure(_app: Sphinx, config: Config) -> None:
    for paper in papers.catalogue():
        config.bibtex_bibfiles.append(str(Path(paper.ledger_path).with_name("citation.bib")))


def _write_tints(app: Sphinx) -> None:
    rules = [f".{each.name} {{ background: {each.tint}; }}\n" for each in LABELS.values()]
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
    app.add_role("verdict-key", _key_role)
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _write_tints)
    app.connect("doctree-resolved", _resolve_links)
    app.setup_extension("tools.ledger_files")
    return {"version": __version__, "parallel_read_safe": True}
