"""Build a part of the book as the workflow would, for a repository with a made-up name."""

import shutil

import yaml

from tests.release.scratch import BIN, ROOT, run


def built(folder, root, *chapters):
    """Return the site of these pages. Of the notebooks, only Zhou 2012's are there to choose."""
    for name in "tools", "_static", "notebooks/zhou2012", "book":
        shutil.copytree(ROOT / name, folder / name)
    for name in "_config.yml", "CITATION.cff":
        shutil.copy(ROOT / name, folder)
    toc = {"format": "jb-book", "root": root}
    if chapters:
        toc["chapters"] = [{"file": name} for name in chapters]
    (folder / "_toc.yml").write_text(yaml.safe_dump(toc))
    workflow = {"GITHUB_REPOSITORY": "No-One/a-book", "GITHUB_SHA": "abc123", "BOOK_URL": ""}
    run(BIN / "jupyter-book", "build", ".", cwd=folder, **workflow)
    return folder / "_build/html"
