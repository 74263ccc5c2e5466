"""The built book in Chromium."""

import csv
import json
import re
import unicodedata
import zipfile
from functools import cache
from html import unescape
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import Error, expect
from pypdf import PdfReader

import prodmaint
from prodmaint import instances, ledger, papers
from prodmaint._base.models import PACKAGES
from tests.browser.conftest import check_percent_signs, settle
from tools import pdf
from tools.links import book_address

SITE = Path(__file__).parents[2] / "_build" / "html"
PAGES = sorted(
    path.relative_to(SITE).as_posix()
    for folder in ("book", "notebooks")
    for path in (SITE / folder).rglob("*.html")
)
CLAIMS = [claim for paper in papers.catalogue() for claim in paper.recorded()]
RESULTS = [result for paper in papers.catalogue() for result in paper.results()]


INSPECT = """async () => {
    if (document.querySelector(".math")) await MathJax.startup.promise;
    const all = selector => [...document.querySelectorAll(selector)];
    // MathJax shows an unknown command in red, and does not count it as an error.
    const tex = all("mjx-merror, mjx-mtext[style*='red'], .math:not(:has(mjx-container))");
    return [
        ...tex.map(node => "TeX: " + node.textContent),
        ...all("img").filter(image => !image.naturalWidth).map(image => "image: " + image.src),
        ...(document.documentElement.scrollWidth > innerWidth ? ["wider than a phone"] : []),
    ];
}"""
# What a reader could not make out on a phone in dark mode.
ILLEGIBLE = """() => [...document.querySelectorAll("article *")]
    .filter(node => node.checkVisibility() && !node.closest("mjx-container, .js-plotly-plot"))
    .flatMap(node => {
        const style = getComputedStyle(node);
        const [red, green, blue, alpha = 1] = style.backgroundColor.match(/[\\d.]+/g).map(Number);
        const formula = node.matches("span.math") && node.querySelector("mjx-math");
        const width = formula ? formula.offsetWidth : node.scrollWidth;
        const isCut = style.overflowX != "visible" && width > node.clientWidth + 2;
        const hint = getComputedStyle(node, "::before").content;
        const faults = {
            "cut off with no sign": isCut && !hint.includes("Scroll"),
            "on its side": style.writingMode != "horizontal-tb",
            "too small": node.matches("img") && node.clientWidth < 600,
            "pale": !node.matches("img, input") && Math.min(red, green, blue) > 150 && alpha > 0.5,
        };
        return Object.keys(faults)
            .filter(key => faults[key])
            .map(key => `${key}: ${node.outerHTML.slice(0, 200)}`);
    })"""
# A box that is too wide only without its hint, or only with it, would flicker for ever.
FLICKERING = """() => {
    const boxes = [...document.querySelectorAll("article :is(pre, .scrolls)")];
    const toggled = () => {
        boxes.forEach(box => box.classList.toggle("scrolls"));
        return boxes.map(box => box.scrollWidth > box.clientWidth + 2);
    };
    const [changed, restored] = [toggled(), toggled()];
    return boxes.filter((_, at) => changed[at] != restored[at]).map(box => box.textContent);
}"""
CUT_OFF = """all => all
    .filter(node => [node, node.firstElementChild].some(b => b.scrollWidth > b.clientWidth + 2))
    .map(node => node.textContent.trim())"""


@pytest.mark.parametrize("name", PAGES)
def test_a_page_loads_cleanly_on_a_phone_and_shows_whole_equations_on_a_desktop(
    same_tab, origin, name
):
    page, faults = same_tab
    page.goto(origin + name)
    assert page.evaluate(INSPECT) + faults == []
    settle(page)
    assert page.evaluate(FLICKERING) == []
    assert page.evaluate(ILLEGIBLE) == []
    assert f"version {prodmaint.__version__}" in page.inner_text("footer.bd-footer-content")
    if name.endswith(("model.html", "beyond.html")):
        page.set_viewport_size({"width": 1280, "height": 800})
        assert page.eval_on_selector_all("div.math", CUT_OFF) == []


@pytest.mark.parametrize("tex", [r"\frac{1}{", r"\nosuchcommand"])
def test_bad_tex_would_be_caught(tab, origin, tex):
    page, _ = tab
    name = "notebooks/zhou2012/model.html"
    spoilt = (SITE / name).read_text().replace(r"\(h_j\)", rf"\({tex}\)", 1)
    page.route(origin + name, lambda route: route.fulfill(body=spoilt, content_type="text/html"))
    page.goto(origin + name)
    assert any(fault.startswith("TeX") for fault in page.evaluate(INSPECT))


def test_a_script_from_another_host_would_be_caught(same_tab, origin):
    page, faults = same_tab
    script = "_static/clipboard.min.js"
    page.goto(origin + "book/ledger.html")
    page.add_script_tag(url=origin + script)
    assert faults == []
    elsewhere = origin.replace("127.0.0.1", "localhost") + script  # Our server, by another name.
    with page.expect_event("requestfailed"), pytest.raises(Error):
        page.add_script_tag(url=elsewhere)
    assert elsewhere in faults


def test_each_row_links_to_itself_and_each_result_copies_its_citation(tab, origin):
    page, faults = tab
    page.context.grant_permissions(["clipboard-read"])
    page.goto(origin + "book/claims/zhou2012.html")
    own = [each.id for each in (*RESULTS, *CLAIMS) if each.paper == "zhou2012"]
    links = "all => all.map(code => code.closest('a').getAttribute('href'))"
    assert sorted(page.eval_on_selector_all("code.claim-id[id]", links)) == sorted(
        f"#{i}" for i in own
    )
    assert page.locator("button.copy-citation").count() == len(papers.get("zhou2012").results())

    row = page.locator("tr", has=page.locator("[id='zhou2012.table4']"))
    row.locator("a").first.click()
    assert page.url.endswith("#zhou2012.table4")
    expect(row.locator(".verdict.minor")).to_have_text("minor miss")
    row.get_by_role("button").click()
    expect(row.get_by_role("button")).to_have_text("Copied")
    cited = papers.citation(next(r for r in RESULTS if r.id == "zhou2012.table4"), book_address())
    assert page.evaluate("navigator.clipboard.readText()") == cited and "zhou2012.table4" in cited
    assert faults == []


def test_a_report_opens_offline(tab, cli, tmp_path):
    command = cli("example", "lot-sizing", tmp_path).stdout.split()[1:]
    assert cli(*command, "--out", tmp_path).returncode == 0
    page, faults = tab
    page.goto((tmp_path / "report.html").as_uri())
    assert page.evaluate(INSPECT) + faults == []
    assert page.inner_text("p.decision").startswith("Maintain the machine")
    page.locator("summary").first.click()
    check_percent_signs(page, "p")


@cache
def anchors_and_links(path):
    anchors, links = set(), []

    class Parser(HTMLParser):
        def handle_starttag(self, tag, attributes):
            attributes = dict(attributes)
            anchors.add(attributes.get("id"))
            links.extend([attributes["href"]] if tag == "a" and "href" in attributes else [])

    Parser().feed(path.read_text(encoding="utf-8"))
    return anchors, links


def test_no_link_is_broken():
    assert PAGES, "Build the book first."
    for name in PAGES:
        for link in map(urlsplit, anchors_and_links(SITE / name)[1]):
            if not link.scheme:
                target = (SITE / name).parent / unquote(link.path or Path(name).name)
                assert target.is_file(), (name, link.geturl())
                if link.fragment:
                    anchors, _ = anchors_and_links(target.resolve())
                    assert unquote(link.fragment) in anchors, (name, link.geturl())


def test_every_claim_has_an_anchor_and_can_be_downloaded():
    for claim in CLAIMS:
        assert claim.id in anchors_and_links(SITE / f"book/claims/{claim.paper}.html")[0]
    for result in RESULTS:
        assert result.id in anchors_and_links(SITE / f"book/claims/{result.paper}.html")[0]
    assert ledger.read(SITE / "data/ledger.json") == CLAIMS
    pages = "".join(path.read_text(encoding="utf-8") for path in SITE.glob("book/claims/*.html"))
    tables = [
        (SITE / name).read_text(encoding="utf-8") for name in re.findall(r"data/[\w-]+\.csv", pages)
    ]
    ids = [row["id"] for table in tables for row in csv.DictReader(table.splitlines())]
    assert sorted(ids) == sorted(each.id for each in (*CLAIMS, *RESULTS))
    with (SITE / "data/results.csv").open(encoding="utf-8", newline="") as file:
        rows = [(row["id"], row["severity"], row["answer"]) for row in csv.DictReader(file)]
    assert rows == [(result.id, result.severity, result.answer) for result in RESULTS]


def test_every_instance_is_listed_and_can_be_downloaded():
    page = (SITE / "book/instances.html").read_text(encoding="utf-8")
    names = re.findall(r"data/instances/([\w-]+)\.zip", page)
    assert names == [each.name for model in PACKAGES for each in instances.catalogue(model)]
    for name in names:
        for archive in "instances.zip", f"instances/{name}.zip":
            folder = zipfile.Path(SITE / "data" / archive, f"{name}/")
            files = {each.name: each.read_bytes() for each in folder.iterdir()}
            assert json.loads(files.pop("instance.json"))["best"] == instances.get(name).best
            assert files == instances.get(name).files()


def test_a_downloaded_notebook_has_no_link_that_needs_its_folder():
    downloads = list(SITE.glob("_sources/notebooks/*/*.ipynb"))
    assert len(downloads) == sum(name.startswith("notebooks") for name in PAGES)
    for path in downloads:
        assert not re.findall(r"\]\([\w./-]+\.(?:ipynb|md|py)", path.read_text(encoding="utf-8")), (
            path
        )


def test_each_page_has_its_own_title():
    titles = [re.search("<title>(.*?)</title>", (SITE / name).read_text())[1] for name in PAGES]
    assert len(set(titles)) == len(titles)


def test_the_front_page_has_three_ways_in_and_a_key_to_its_verdicts(tab, origin):
    page, _ = tab
    page.set_viewport_size({"width": 1280, "height": 900})
    page.goto(origin + "book/index.html")
    ways = page.locator("article .sd-card-title")
    expect(ways).to_have_text(["Read", "Rerun", "Cite"])
    expect(ways.last).to_be_in_viewport()
    verdicts = page.locator("article a .verdict")
    assert verdicts.count() == sum(bool(paper.recorded()) for paper in papers.catalogue())
    key = page.locator("#key-to-the-verdicts .verdict")
    expect(key).to_have_text([f"{each.mark} {each.words}" for each in ledger.LABELS.values()])


def test_every_numbered_equation_has_a_link_and_every_function_its_source():
    for name in PAGES:
        html = (SITE / name).read_text(encoding="utf-8")
        assert html.count(r"\tag{") == html.count('class="equation-code"'), name
        for signature in re.findall(r'<dl class="py function">\s*<dt(.*?)</dt>', html, re.S):
            assert "[source]" in signature, signature[:80]


def test_a_signature_has_no_expanded_alias_and_a_description_is_not_taken_for_a_type():
    html = "".join(path.read_text(encoding="utf-8") for path in SITE.glob("book/api/*.html"))
    signatures = re.findall(r'<dt class="sig.*?</dt>', html, re.S)
    texts = [unescape(re.sub("<.*?>", "", each)) for each in signatures]
    assert any("lifetimes.fit(" in text and "time: ArrayLike," in text for text in texts)
    assert [text for text in texts if re.search(r"\b_[A-Z]|_notes|dtype\[|~|<\w", text)] == []
    assert not re.search(r'<dt class="field-\w+">Type', html)


def test_one_click_leads_from_an_equation_to_its_code_and_one_back(tab, origin):
    page, faults = tab
    page.goto(origin + "notebooks/aghezzaf2007/model.html")
    page.evaluate(INSPECT)
    page.locator(".equation-code a[title=expected_failures]").first.click()
    expect(page.locator(":target")).to_contain_text("def expected_failures(")
    assert page.evaluate(INSPECT) + faults == []
    back = page.locator(".way-back:has(+ :target)", has_text="Aghezzaf 2007: the model, Eq.")
    back.get_by_role("link", name="Eq. (B)").click()
    page.wait_for_url("**/model.html#code-of-B")
    expect(page.locator(":target a")).to_have_attribute("title", "expected_failures")


def test_a_source_page_has_the_files_lines_numbered_and_none_wraps(tab, origin):
    page, _ = tab
    page.goto(origin + "source/lifetimes._fit.html")
    source = (Path(prodmaint.__file__).parent / "lifetimes/_fit.py").read_text(encoding="utf-8")
    lines = page.locator("span.line")
    assert "".join(lines.all_text_contents()) == source
    assert len(set(lines.evaluate_all("all => all.map(line => line.offsetHeight >> 2)"))) == 1
    assert lines.last.evaluate("l => getComputedStyle(l, '::before').content") == "counter(line)"
    page.locator(".way-back:has(+ #fit) a", has_text="the API reference").click()
    expect(page.locator(":target")).to_contain_text("prodmaint.lifetimes.fit(")


def test_the_pdf_has_equations_figures_and_the_version(browser, tmp_path):
    assert sorted(pdf.pages()) == PAGES
    names = [
        "book/index.html",
        "notebooks/zhou2012/overview.html",
        "notebooks/zhou2012/beyond.html",
        "notebooks/zhou2012/exercises.html",
    ]
    pdf.write(browser, names, tmp_path / "book.pdf")
    book = PdfReader(tmp_path / "book.pdf")
    texts = [" ".join(page.extract_text().split()) for page in book.pages]
    assert all(f"version {prodmaint.__version__}" in text for text in texts)
    whole = unicodedata.normalize("NFKC", " ".join(texts))
    assert "softmin" in whole.replace(" ", "") and "operatorname" not in whole
    assert "The oldest components are 33 hours old" in whole  # a solution, which the page folds
    assert sum(len(page.images) for page in book.pages) == 5
    assert b"file:" not in (tmp_path / "book.pdf").read_bytes()
