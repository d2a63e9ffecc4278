"""Execute notebooks and store their text outputs, byte for byte the same each time.

Usage: python book/_tools/refresh.py [NOTEBOOK ...]   (by default, all of the book's)

It shares the build's cache, so a notebook run for one is not run again for the other.
"""

import sys
import tempfile
from pathlib import Path

import nbformat

sys.path.append(str(Path(__file__).resolve().parents[1] / "_ext"))
from runner import METADATA, NotebookError, running

BOOK = Path(__file__).resolve().parents[1]


def store(notebook: nbformat.NotebookNode, path: Path) -> None:
    """Write an executed notebook, keeping of its outputs only what nbval compares."""
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if "data" in output:
                output.data = {"text/plain": output.data["text/plain"]}
                output.metadata = {}
    nbformat.write(notebook, path)


def refresh(paths: list[Path]) -> list[str]:
    """Refresh the notebooks that run to their end, and return the others' errors."""
    errors = []
    with tempfile.TemporaryDirectory() as scratch:
        ours = all(path.parent == BOOK for path in paths)
        cache = BOOK.parent / "_build" / "executed" if ours else Path(scratch)
        with running(paths, cache) as runs:
            for path, run in runs.items():
                try:
                    store(run.result(), path)
                except NotebookError as error:
                    errors.append(str(error))
    return errors


if __name__ == "__main__":
    named = [Path(name).resolve() for name in sys.argv[1:]]
    if missing := [str(path) for path in named if not path.is_file()]:
        raise SystemExit(f"No such notebook: {', '.join(missing)}")
    raise SystemExit("\n".join(refresh(named or sorted(BOOK.glob("*.ipynb")))) or 0)
