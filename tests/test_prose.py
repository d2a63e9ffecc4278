"""The chapters' form: guards quote the prose, and the prose quotes nothing unguarded."""

import ast
import re

import nbformat
import pytest
from support import NOTEBOOKS, ROOT

from stagelib.guards import NUMBER

PAGES = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
CHAPTERS = pytest.mark.parametrize(
    "path", [path for path in NOTEBOOKS if path.stem != "welcome"], ids=lambda path: path.stem
)

# Numbers that name a part of a paper, such as (4.10), Theorem 2.4 or "the paper's 3.1".
REFERENCE = re.compile(
    r"\(\d\.\d+\)|(?:Theorem|Example|[Ss]ection|paper's|means|Python(?: 3\.\d+ to)?) \d\.\d+"
)
PAPERS_VALUES = " ".join(p.read_text("utf-8") for p in (ROOT / "stagelib" / "papers").glob("*.py"))


def cells(path, tag=None):
    found = nbformat.read(path, 4).cells
    return [cell for cell in found if tag is None or tag in cell.metadata.get("tags", [])]


def prose(path):
    """The text, the captions and the descriptions of figures."""
    parts = []
    for cell in cells(path):
        figure = cell.metadata.get("mystnb", {})
        parts += [
            figure.get("figure", {}).get("caption", ""),
            figure.get("image", {}).get("alt", ""),
        ]
        parts += [cell.source] * (cell.cell_type == "markdown")
    return " ".join(" ".join(parts).split())


def nodes(some_cells):
    code = [cell.source for cell in some_cells if cell.cell_type == "code"]
    return [node for source in code for node in ast.walk(ast.parse(source))]


def quotations(path):
    calls = [node for node in nodes(cells(path, "remove-cell")) if isinstance(node, ast.Call)]
    return [ast.literal_eval(c.args[0]) for c in calls if ast.unparse(c.func) == "guard"]


@PAGES
def test_every_guard_quotes_words_that_are_on_the_page(path):
    text = prose(path)
    assert quotations(path)
    assert [words for words in quotations(path) if words not in text] == []


@PAGES
def test_no_cell_can_fail_without_saying_why(path):
    assert not [ast.unparse(node) for node in nodes(cells(path)) if isinstance(node, ast.Assert)]


@PAGES
def test_every_decimal_in_the_prose_is_guarded_or_is_an_input(path):
    constants = [node.value for node in nodes(cells(path)) if isinstance(node, ast.Constant)]
    known = {abs(value) for value in constants if isinstance(value, int | float)}
    known |= set(decimals(PAPERS_VALUES))
    for text in (value for value in constants if isinstance(value, str)):
        known |= set(decimals(text))
    text = REFERENCE.sub("", prose(path))
    assert sorted(set(decimals(text)) - known) == []


def decimals(text):
    return [float(n.lstrip("-−").replace(",", "")) for n in NUMBER.findall(text) if "." in n]


@PAGES
def test_every_prediction_has_a_folded_answer(path):
    text = prose(path)
    folded = "{admonition} What you should see :class: dropdown"
    assert all(folded in rest for rest in text.split("**Predict, then try.**")[1:])


@CHAPTERS
def test_the_values_stand_in_one_visible_cell_before_any_other_code(path):
    first = next(cell for cell in cells(path) if cell.cell_type == "code")
    assert cells(path, "parameters") == [first]
    assert first.metadata.tags == ["parameters"]


def test_the_lecturers_plan_names_explorers_that_exist():
    plan = (ROOT / "book" / "lecturers.md").read_text("utf-8")
    named = set(re.findall(r"\| \*(.+?)\* \|", plan))
    keywords = [n for path in NOTEBOOKS for n in nodes(cells(path)) if isinstance(n, ast.keyword)]
    titles = {
        ast.unparse(keyword.value).strip("'") for keyword in keywords if keyword.arg == "title"
    }
    assert named
    assert named <= titles
