"""A reader changes one parameter by a tenth, and Run All reaches the end."""

import nbformat
import pytest
from support import NOTEBOOKS
from vary import changes, parameters_cell, run_with, seeded_change

CHAPTERS = [path.stem for path in NOTEBOOKS if parameters_cell(nbformat.read(path, 4))]


def test_each_number_but_zero_is_raised_and_lowered():
    lines = [change.line for change in changes("β = 2  # 5 a year\nh, on = 0, True\nd = [-0.5]")]
    assert lines == ["β = 2.2  # 5 a year", "β = 1.8  # 5 a year", "d = [-0.55]", "d = [-0.45]"]


def test_every_page_about_a_paper_has_its_parameters_in_one_visible_cell():
    for path in NOTEBOOKS:
        cells = nbformat.read(path, 4).cells
        tags = [c.metadata.tags for c in cells if "parameters" in c.metadata.get("tags", [])]
        if any("{prf:theorem}" in cell.source for cell in cells) or tags:
            assert tags == [["parameters"]], path.name


@pytest.mark.parametrize("name", CHAPTERS)
def test_one_seeded_change(kit, name):
    notebook = nbformat.read(kit / f"{name}.ipynb", 4)
    change = seeded_change(parameters_cell(notebook).source, name)
    print("Changed:", change.line)
    ran = run_with(notebook, change, kit)
    assert parameters_cell(ran).source != parameters_cell(notebook).source
    outputs = [output for cell in ran.cells for output in cell.get("outputs", [])]
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
