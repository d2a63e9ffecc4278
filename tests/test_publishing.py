"""The book's own Sphinx extensions."""

import os
import subprocess
import sys
from collections import Counter

import nbformat
import pytest
from corrections import declared
from publishing import theme_options
from sphinx.errors import ConfigError
from support import ROOT


def test_every_result_is_declared_once():
    entries = declared(ROOT / "book")
    assert len({entry.label for entry in entries}) == len(entries)
    assert list(Counter(entry.paper for entry in entries).values()) == [21, 13, 9, 23, 13]


def test_an_unknown_status_stops_the_build(tmp_path):
    table = "### How the paper's results fared\n\n| a |\n|---|\n| [A](#ww-a) | (1) | doubtful | |"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(table)])
    nbformat.write(notebook, tmp_path / "chapter.ipynb")
    with pytest.raises(ValueError, match="doubtful"):
        declared(tmp_path)


def test_an_address_that_binder_cannot_use_is_refused():
    with pytest.raises(ConfigError, match="OWNER/NAME"):
        theme_options("my-book")


def test_an_address_gives_a_notebook_its_launch_button(tmp_path):
    (tmp_path / "book").mkdir()
    for name in ("_ext", "_static", "references.bib"):
        (tmp_path / "book" / name).symlink_to(ROOT / "book" / name)
    (tmp_path / "_config.yml").write_bytes((ROOT / "_config.yml").read_bytes())
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: book/page\n")
    notebook = nbformat.read(ROOT / "book" / "welcome.ipynb", 4)
    notebook.cells = [nbformat.v4.new_markdown_cell("# Page")]
    nbformat.write(notebook, tmp_path / "book" / "page.ipynb")
    subprocess.run(
        [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", tmp_path],
        env=os.environ | {"BOOK_REPOSITORY": "https://github.com/OWNER/NAME.git"},
        check=True,
    )
    page = (tmp_path / "_build" / "html" / "book" / "page.html").read_text("utf-8")
    assert "mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/book/page.ipynb" in page.replace(
        "/./", "/"
    )
