"""A Sphinx extension that lists our own findings, from the ledger."""

from itertools import groupby

from sphinx.application import Sphinx

from prodmaint import papers
from prodmaint._show.words import markdown as escaped
from prodmaint.ledger import OwnFinding, written
from tools.ledger_pages import LedgerDirective, copy_button, table_lines

_HEADER = ["Finding", "Estimate"]


def _row(finding: OwnFinding, note_number: int | None) -> list[str]:
    words = escaped(finding.statement)
    if note_number:
        words += f" (Note\u00a0{note_number}.)"
    if finding.withdrawn:
        words = f"**Withdrawn.** {escaped(finding.withdrawn)} It said: {words}"
    estimate = written(finding.estimate, finding.statistic)
    count = f"{finding.n} instances"
    if finding.extremes:
        count += f", with a range of {finding.span(finding.extremes)}"
    values = [f"**{estimate} %**, with an interval of {finding.span(finding.interval)};", count]
    return [
        f"{{claim-anchor}}`{finding.id}`<br>{words}",
        "<br>".join([*values, copy_button(finding)]),
    ]


class Findings(LedgerDirective):
    """The findings of one study, with a table for each paper."""

    required_arguments = 1

    def markdown(self) -> list[str]:
        self.env.note_dependency(str(papers.findings.LEDGER))
        study = self.arguments[0]
        own = [each for each in papers.findings.recorded().values() if each.study == study]
        own.sort(key=lambda finding: papers.get(finding.paper).chapter)
        lines = []
        for paper, group in groupby(own, lambda finding: finding.paper):
            findings = list(group)
            notes = list(dict.fromkeys(each.note for each in findings if each.note))
            numbers = {note: number for number, note in enumerate(notes, 1)}
            lines += [f"### {escaped(papers.get(paper).label)}", ""]
            lines += [*(f"{number}. {escaped(note)}" for note, number in numbers.items()), ""]
            lines += table_lines(_HEADER, [_row(each, numbers.get(each.note)) for each in findings])
        return lines


def setup(app: Sphinx) -> dict[str, object]:
    app.setup_extension("tools.ledger_pages")
    app.add_directive("findings", Findings)
    return {"parallel_read_safe": True}
