"""`make compare` finds any change in what a command gives, and no change in how it is spelt."""

import base64
import io
import shutil
from pathlib import Path

import openpyxl
import pytest
from PIL import Image

from benchmarks import against, answers
from prodmaint.io import intervals


def png(corner=0, compress_level=1):
    image, file = Image.new("L", (40, 30)), io.BytesIO()
    image.putpixel((0, 0), corner)
    image.save(file, "png", compress_level=compress_level)
    return file.getvalue()


def workbook(cell=1, title="plan", author="A"):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.title, book.active["B2"], book.properties.creator = title, cell, author
    book.save(file)
    return file.getvalue()


def embedded(image):
    return b'<img src="data:image/png;base64,%s">' % base64.b64encode(image)


PAGE = b'<p class="a" id="b">It&#x27;s 1<br></p><p>Made with prodmaint 0.6.0.</p>'
RESPELT = b"<p id='b' class=a>It&#39;s 1<br/></p>\n  <p>Made with prodmaint 1, commit a.</p>\n"
# A file's name and content, the same in another spelling, and contents that differ.
FILES = [
    ("plan.csv", b"a,1\n", b"a,1\n", [b"a,1.0\n", b"a,1\r\n", b"a,1\nb,2\n"]),
    (
        "result.json",
        b'{"a": [1, 1e-07], "b": {}}',
        b'{"b":{},"a":[1.0,1e-7]}',
        [b'{"a": [1, 2e-07], "b": {}}', b'{"a": [true, 1e-07], "b": {}}', b'{"a": [1, 1e-07]}'],
    ),
    ("plan.xlsx", workbook(), workbook(author="B"), [workbook("1"), workbook(title="work")]),
    ("figure.png", png(), png(compress_level=9), [png(corner=1)]),
    ("figure.html", embedded(png()), embedded(png(compress_level=9)), [embedded(png(corner=1))]),
    (
        "report.html",
        PAGE,
        RESPELT,
        [
            PAGE.replace(b"s 1", b"s 2"),
            PAGE.replace(b'"a"', b'"c"'),
            PAGE.replace(b"<br>", b"&lt;br&gt;"),
            PAGE.replace(b"<br></p>", b"</p><br>"),
        ],
    ),
]


@pytest.mark.parametrize(("name", "content", "respelt", "others"), FILES, ids=[f[0] for f in FILES])
def test_a_file_counts_by_what_it_says(name, content, respelt, others):
    assert list(answers.differences({name: content}, {name: respelt})) == []
    for other in others:
        (found,) = answers.differences({name: content}, {name: other})
        assert found.startswith(f"{name} differs")


def test_a_file_on_one_side_alone_is_a_difference():
    assert list(answers.differences({"a.csv": b""}, {"b.csv": b""})) == [
        "a.csv is gone",
        "b.csv is new",
    ]


@pytest.mark.slow
def test_a_changed_example_is_found_in_all_that_its_command_gives(tmp_path, capsys):
    source = against.ROOT / "src"
    changed = shutil.copytree(source, tmp_path / "src")
    with (changed / Path(intervals.__file__).relative_to(source)).open("a") as module:
        module.write("_usual = example\nexample = lambda: _usual().assign(scale=77)\n")
    assert not against.compare_answers(source, changed, {"interval": {}})
    said = capsys.readouterr().out
    for name in "components.csv", "stdout", "stdout.json", "intervals.csv", "report.html":
        assert f"  {name} differs" in said
    assert ".xlsx differs" in said and ".png differs" in said and "it fails" not in said
