"""Change a chapter's parameter by a tenth, and see whether Run All reaches the end.

Usage: python book/_tools/vary.py NOTEBOOK [--all | --name NAME]

It runs the notebook without its guards, as a reader would. By default it makes the one
seeded change that the tests make; --all raises and lowers each number in turn.
"""

import argparse
import ast
import copy
import random
import sys
from pathlib import Path
from typing import NamedTuple

import nbformat
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

sys.path.append(str(Path(__file__).resolve().parents[1] / "_ext"))
from runner import execute

FACTORS = (1.1, 0.9)


class Change(NamedTuple):
    """The cell of parameters with one number changed, and the line that holds it."""

    source: str
    line: str


def parameters_cell(notebook: NotebookNode) -> NotebookNode | None:
    tagged = (
        c for c in notebook.cells if "parameters" in c.metadata.get("tags", [])
    )
    return next(tagged, None)


def changes(source: str) -> list[Change]:
    """Return every change by a tenth of one number in some code."""
    found = []
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Constant(value=bool() | 0):
                continue
            case ast.Constant(value=int(value) | float(value)):
                for factor in FACTORS:
                    lines, row = source.encode().splitlines(), node.lineno - 1
                    start, end = node.col_offset, node.end_col_offset
                    number = f"{value * factor:.6g}".encode()
                    lines[row] = lines[row][:start] + number + lines[row][end:]
                    line = lines[row].decode().strip()
                    found.append(Change(b"\n".join(lines).decode(), line))
    return found


def seeded_change(source: str, page: str) -> Change:
    return random.Random(page).choice(changes(source))


def run_with(notebook: NotebookNode, change: Change, folder: Path) -> NotebookNode:
    """Run a copy of a notebook, without guards and with other parameters."""
    notebook = copy.deepcopy(notebook)
    notebook.cells = [
        c for c in notebook.cells if "remove-cell" not in c.metadata.get("tags", [])
    ]
    if cell := parameters_cell(notebook):
        cell.source = change.source
    execute(notebook, folder)
    return notebook


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("notebook", type=Path)
    parser.add_argument("--all", action="store_true", help="try every change")
    parser.add_argument(
        "--name", help="try the changes on lines that have this text"
    )
    options = parser.parse_args()
    path = options.notebook
    if not path.is_file():
        parser.error(f"no such notebook: {path}")
    notebook = nbformat.read(path, as_version=4)
    cell = parameters_cell(notebook)
    if cell is None or not changes(cell.source):
        parser.error(f"{path} has no cell tagged 'parameters' with a number in it")
    chosen = [seeded_change(cell.source, path.stem)]
    if options.all or options.name:
        chosen = [c for c in changes(cell.source) if (options.name or "") in c.line]
    if not chosen:
        parser.error(f"no number is on a line with {options.name!r}")
    failures = 0
    for change in chosen:
        try:
            run_with(notebook, change, path.parent)
            print(f"reaches the end: {change.line}", flush=True)
        except CellExecutionError as error:
            failures += 1
            print(f"STOPS: {change.line}\n{error}", flush=True)
    return int(failures > 0)


if __name__ == "__main__":
    raise SystemExit(main())
