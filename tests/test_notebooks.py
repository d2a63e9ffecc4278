"""The form of the stored notebooks, and that nbval really compares them."""

import shutil
import subprocess
import sys

import nbformat
import pytest
from support import NOTEBOOKS, ROOT


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_outputs_are_stored_as_text_and_solutions_start_folded(path):
    in_solution = False
    for cell in nbformat.read(path, 4).cells:
        in_solution |= "{solution-start}" in cell.source
        assert not in_solution or cell.metadata.jupyter.source_hidden
        in_solution &= "{solution-end}" not in cell.source
        if cell.cell_type == "code":
            # nbval compares nothing in a cell that was never run.
            assert cell.execution_count
            assert all(list(o.get("data", ["text/plain"])) == ["text/plain"] for o in cell.outputs)


@pytest.mark.parametrize(("stored", "outcome"), [("70", 0), ("71", 1)])
def test_nbval_fails_when_one_stored_number_changes(tmp_path, stored, outcome):
    text = (ROOT / "book" / "welcome.ipynb").read_text("utf-8")
    assert text.count("70  stable") == 1
    (tmp_path / "page.ipynb").write_text(text.replace("70  stable", f"{stored}  stable"), "utf-8")
    for name in ("conftest.py", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    command = [sys.executable, "-m", "pytest", "page.ipynb"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == outcome, result.stdout
    assert ("1 failed" in result.stdout) == bool(outcome)


def test_refreshing_changes_no_byte(tmp_path):
    original = ROOT / "book" / "welcome.ipynb"
    copy = shutil.copy(original, tmp_path)
    subprocess.run([sys.executable, ROOT / "book" / "_tools" / "refresh.py", copy], check=True)
    assert (tmp_path / original.name).read_bytes() == original.read_bytes()
