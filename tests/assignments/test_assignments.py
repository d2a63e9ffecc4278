"""What each assignment awards to right, blank, wrong and pasted answers."""

import ast
import tomllib
from collections import Counter
from pathlib import Path

import nbformat
import numpy as np
import pytest
import sympy as sp
from support import ROOT, SITE

from stagelib import checks

WRONG = tomllib.loads(Path(__file__).with_name("wrong_answers.toml").read_text("utf-8"))
assignments = pytest.mark.parametrize(
    "name", ["kapur", "wang-wang", "li-li", "wu-chen", "cai-li-song"]
)


def cells(name, folder="source"):
    notebook = nbformat.read(ROOT / "exercises" / folder / name / f"{name}.ipynb", 4)
    return {cell.metadata.nbgrader.grade_id: cell for cell in notebook.cells}


def score(name, answers=None, after=None):
    """Run the source with some answer cells replaced, and return each question's points."""
    namespace, earned = {}, Counter()
    for label, cell in cells(name).items():
        if cell.cell_type == "code":
            try:
                exec((answers or {}).get(label, cell.source), namespace)
            except Exception:
                continue
            if after and label.endswith("answer"):
                after(namespace, cell.source)
            earned[label.split("_")[0]] += cell.metadata.nbgrader.get("points", 0)
    return +earned


def on_offer(name):
    points = Counter()
    for label, cell in cells(name).items():
        if cell.cell_type == "code":
            points[label.split("_")[0]] += cell.metadata.nbgrader.get("points", 0)
    return +points


@assignments
def test_the_model_answer_earns_every_point(name):
    assert sum(cell.metadata.nbgrader.get("points", 0) for cell in cells(name).values()) == 100
    assert on_offer(name).total() >= 80
    assert score(name) == on_offer(name)


@assignments
def test_an_untouched_notebook_earns_nothing(name):
    blank = {k: cell.source for k, cell in cells(name, "release").items() if k.endswith("answer")}
    assert not score(name, blank)


@assignments
def test_a_wrong_answer_loses_its_own_question_and_no_other(name):
    assert set(WRONG[name]) == set(on_offer(name))
    for question, wrong in WRONG[name].items():
        label = f"{question}_answer"
        code = wrong.get("code") or cells(name)[label].source.replace(*wrong["change"])
        expected = on_offer(name)
        del expected[question]
        assert score(name, {label: code}) == expected, question


def defined_in(source):
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef):
            yield node.name
        else:
            yield from (n.id for n in ast.walk(node.targets[0]) if isinstance(n, ast.Name))


@assignments
def test_equivalent_forms_pass(name):
    def disguise(namespace, source):
        for key in defined_in(source):
            answer = namespace[key]
            if isinstance(answer, sp.Expr):
                positive = {s: sp.Symbol(s.name, positive=True) for s in answer.free_symbols}
                namespace[key] = sp.together(sp.expand(answer)).subs(positive)
            else:
                namespace[key] = lambda *args, f=answer: np.array(f(*args), dtype=np.float32)[()]

    assert score(name, after=disguise) == on_offer(name)


@assignments
def test_pasting_a_visible_number_earns_nothing(name):
    source = cells(name)
    for label, cell in source.items():
        if cell.cell_type != "code" or not cell.metadata.nbgrader.grade:
            continue
        visible = ast.parse(cell.source.partition("### BEGIN HIDDEN")[0]).body[-1]
        if isinstance(visible, ast.Assert):
            continue
        number = ast.unparse(visible.value.args[1])
        question = label.split("_")[0]
        answer = source[f"{question}_answer"].source
        pasted = number if "checks.value" in cell.source else f"lambda *_: {number}"
        code = "\n".join(f"{key} = {pasted}" for key in defined_in(answer))
        others = {key: "" for key in source if key != "setup" and not key.startswith(question)}
        assert not score(name, others | {f"{question}_answer": code}).get(question), label


@assignments
def test_the_site_offers_the_release_and_no_solution(name):
    if not SITE.exists():
        pytest.skip("The book is not built: run 'make book'.")
    released = (ROOT / "exercises" / "release" / name / f"{name}.ipynb").read_bytes()
    assert [path.read_bytes() for path in SITE.glob(f"_downloads/*/{name}.ipynb")] == [released]
    texts = [path for path in SITE.rglob("*") if path.suffix in (".ipynb", ".html")]
    assert not any(b"BEGIN SOLUTION" in path.read_bytes() for path in texts)


def test_checks_take_any_order_only_when_told_to():
    checks.close({2, 1}, [1, 2], "", any_order=True)
    for answer in ([2, 1], None, "1, 2", [1], [1, np.nan]):
        with pytest.raises(AssertionError):
            checks.close(answer, [1, 2], "no")
