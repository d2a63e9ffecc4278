"""Notebooks are executed when they must be, and only then."""

import nbformat
import pytest
import runner
from small_book import SmallBook, code


def test_a_change_to_the_library_cannot_leave_a_stale_output(tmp_path):
    book = SmallBook(tmp_path)
    module = tmp_path / "stagelib" / "papers" / "trial.py"
    module.write_text("CATCH = 1234\n")
    cell = code("from stagelib.papers.trial import CATCH\nprint(CATCH * 2, 'tonnes')")
    book.write("welcome", "# First words", cell)
    assert "Executed welcome.ipynb" in book.build()
    assert "2468 tonnes" in book.page("welcome")

    book.write("welcome", "# Other words", cell)
    assert "Executed welcome.ipynb" not in book.build()
    assert "Other words" in book.page("welcome")
    assert "2468 tonnes" in book.page("welcome")

    module.write_text("CATCH = 4321\n")
    book.build()
    assert "8642 tonnes" in book.page("welcome")
    assert "2468" not in book.page("welcome")


@pytest.fixture
def run(tmp_path):
    """Run one cell through the cache, and return what it printed."""

    def run(source):
        path = tmp_path / "page.ipynb"
        nbformat.write(nbformat.v4.new_notebook(cells=[code(source)]), path)
        with runner.running([path], tmp_path / "_cache") as runs:
            return runs[path].result().cells[0].outputs[0].text

    return run


def test_code_data_packages_and_a_damaged_cache_each_cause_a_run(run, tmp_path, monkeypatch):
    source = "import uuid; print(uuid.uuid4())"
    seen = [run(source)]
    assert run(source) == seen[0]

    source += "  # edited"
    seen.append(run(source))
    (tmp_path / "catches.csv").write_text("1,2")
    seen.append(run(source))
    package = tmp_path / "_packages" / "trial-2.0.dist-info"
    package.mkdir(parents=True)
    (package / "METADATA").write_text("Name: trial\nVersion: 2.0\n")
    monkeypatch.syspath_prepend(package.parent)
    seen.append(run(source))
    (tmp_path / "_cache" / "page.json").write_text('{"key": ')
    seen.append(run(source))
    assert len(set(seen)) == 5


def test_a_failure_names_its_notebook_and_is_not_remembered(run, tmp_path):
    with pytest.raises(runner.NotebookError, match=r"(?s)page\.ipynb failed.*ZeroDivisionError"):
        run("1 / 0")
    assert not (tmp_path / "_cache").exists()
