"""The committed student notebooks, and the sources in a stock nbgrader course."""

import csv
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from assignments.grading_support import Assignment, main
from grader.restore import read, restore
from support import ROOT

EXERCISES = ROOT / "exercises"
NAMES = sorted(path.stem for path in EXERCISES.glob("source/*/*.ipynb"))
SECRET = re.compile(r"BEGIN (SOLUTION|HIDDEN TESTS)(.*?)\n[^\n]*END \1", re.DOTALL)


def notebook(folder, name):
    return nbformat.read(folder / name / f"{name}.ipynb", 4)


def graded_cells(released):
    return [cell for cell in released.cells if "nbgrader" in cell.metadata]


def contents(folder):
    files = (p for p in folder.rglob("*") if p.is_file() and ".ipynb_checkpoints" not in p.parts)
    return {path.relative_to(folder): path.read_text("utf-8") for path in files}


def test_the_release_is_up_to_date(tmp_path):
    assert main(["release", "--out", str(tmp_path)]) == 0
    assert contents(EXERCISES / "release") == contents(tmp_path), "run course.py release"


@pytest.mark.parametrize("name", NAMES)
def test_the_release_gives_nothing_away(name):
    source, released = (notebook(EXERCISES / folder, name) for folder in ("source", "release"))
    nbformat.validate(released)
    assert any(SECRET.search(cell.source) for cell in source.cells)
    for original, cell in zip(source.cells, graded_cells(released), strict=True):
        public = SECRET.sub("", original.source).splitlines()
        stubs = ["# YOUR CODE HERE", "raise NotImplementedError()", "YOUR ANSWER HERE", ""]
        assert set(map(str.strip, cell.source.splitlines())) <= {*map(str.strip, public), *stubs}
        assert not cell.get("outputs")
        assert not cell.get("execution_count")


@pytest.mark.parametrize("name", NAMES)
def test_the_first_code_cell_installs_the_library(name):
    first = next(c for c in notebook(EXERCISES / "release", name).cells if c.cell_type == "code")
    assert f"{first.source}\n" == (ROOT / "book/_edition/first_cell.py").read_text("utf-8")


def test_grading_never_runs_the_cell_that_installs():
    assignment = Assignment.load(EXERCISES / "source", NAMES[0])
    text = nbformat.writes(assignment.released).replace('published = \\"', 'published = \\"x')
    text = text.replace('"import importlib.util', '"import operator\\n", "import importlib.util')
    steps, _ = restore(read(text.encode())[0], assignment)
    assert [step.text for step in steps if step.label == "install"] == ["import operator"]


def test_stored_outputs_and_spare_notebooks_are_not_released(tmp_path):
    name, source = NAMES[0], tmp_path / "source"
    shutil.copytree(EXERCISES / "source" / name, source / name)
    run = notebook(source, name)
    cell = next(cell for cell in run.cells if cell.cell_type == "code")
    cell.outputs = [nbformat.v4.new_output("stream", text="the answer")]
    for file in (f"{name}.ipynb", "draft.ipynb"):
        nbformat.write(run, source / name / file)
    assert main(["release", "--source", str(source), "--out", str(tmp_path / "out")]) == 0
    assert contents(tmp_path / "out" / name) == contents(EXERCISES / "release" / name)


def test_the_sources_work_in_a_stock_nbgrader_course(tmp_path):
    def nbgrader(*arguments):
        path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
        command = [sys.executable, "-m", "nbgrader", *arguments]
        subprocess.run(command, cwd=tmp_path, env=os.environ | {"PATH": path}, check=True)

    shutil.copytree(EXERCISES / "source", tmp_path / "source")
    shutil.copy(EXERCISES / "nbgrader_config.py", tmp_path)
    nbgrader("generate_assignment", "--assignment=*")
    for name in NAMES:
        theirs, ours = (notebook(root / "release", name) for root in (tmp_path, EXERCISES))
        assert theirs.cells == graded_cells(ours)

    name = NAMES[0]
    assignment = Assignment.load(EXERCISES / "source", name)
    solved = notebook(EXERCISES / "release", name)
    for cell, model in zip(graded_cells(solved), assignment.source.cells, strict=True):
        if cell.metadata.nbgrader.solution:
            cell.source = model.source
    (tmp_path / "submitted" / "ana" / name).mkdir(parents=True)
    nbformat.write(solved, tmp_path / "submitted" / "ana" / name / f"{name}.ipynb")
    nbgrader("autograde", name)
    nbgrader("export")
    assert main(["grade", name, str(tmp_path / "submitted"), "--out", str(tmp_path / "ours")]) == 0

    theirs, ours = (
        list(csv.DictReader((tmp_path / file).read_text("utf-8-sig").splitlines()))
        for file in ("grades.csv", "ours/grades.csv")
    )
    autograded = sum(assignment.points.values()) - sum(assignment.marked.values())
    assert [float(row["score"]) for row in theirs if row["assignment"] == name] == [autograded]
    assert [(row["student"], float(row["score"])) for row in ours] == [("ana", autograded)]
