"""Put a student's work back into the assignment's own cells, in the assignment's order."""

import json
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader.utils import is_solution

from . import CourseError
from .assignment import Assignment, is_check, is_marked, label, names


@dataclass(frozen=True)
class Cell:
    """A submitted cell, without its outputs."""

    kind: str
    text: str
    ids: tuple[str, ...]


@dataclass(frozen=True)
class Step:
    """A cell of the restored notebook. An added cell has the label of its neighbour."""

    label: str
    role: str  # "given", "check", "answer" or "added"
    kind: str
    text: str


def read(data: bytes) -> tuple[list[Cell], str]:
    """Return a notebook's cells, and the assignment that its metadata names.

    nbformat is stricter than the editors that students use, about parts that play no role here.
    """
    if not data.strip():
        raise CourseError("unreadable file (it is empty)")
    try:
        notebook = json.loads(data)  # detects UTF-8, UTF-16 and a byte-order mark
        cells = [_cell(cell) for cell in notebook["cells"]]
        return cells, str((notebook.get("metadata") or {}).get("assignment") or "")
    except UnicodeError:
        raise CourseError("unreadable file (not UTF-8 text)") from None
    except (ValueError, RecursionError) as error:
        raise CourseError(f"unreadable file (not valid JSON: {error})") from None
    except (KeyError, TypeError, AttributeError):
        raise CourseError("unreadable file (JSON, but not a version 4 notebook)") from None


def _cell(raw: Any) -> Cell:
    metadata = raw.get("metadata") or {}
    # Colab keeps a cell's id in its metadata, and older VS Code nests metadata under "custom".
    nested = (metadata.get("custom") or {}).get("metadata") or {}
    grade_id = (metadata.get("nbgrader") or nested.get("nbgrader") or {}).get("grade_id")
    ids = tuple(str(i) for i in (grade_id, raw.get("id"), metadata.get("id")) if i)
    text = "".join(raw.get("source") or "").replace("\r\n", "\n").replace("\r", "\n")
    return Cell(str(raw["cell_type"]), text.encode("utf-8", "replace").decode(), ids)


def signatures(folder: Path) -> dict[str, set[str]]:
    """Return the cell ids and prose by which each assignment is known."""
    known = {}
    for name in names(folder):
        with suppress(CourseError):  # a broken neighbour must not stop this assignment's grading
            cells, _ = read((folder / name / f"{name}.ipynb").read_bytes())
            known[name] = {cell.ids[-1] for cell in cells if cell.ids}
            known[name] |= {cell.text.strip() for cell in cells if cell.kind == "markdown"} - {""}
    return known


def identify(cells: list[Cell], claimed: str, name: str, known: dict[str, set[str]]) -> None:
    """Refuse a notebook that looks more like another assignment, or like none."""
    clues = {clue for cell in cells for clue in (cell.text.strip(), *cell.ids)}
    votes = {other: len(clues & signature) for other, signature in known.items()}
    if claimed:
        votes[claimed] = votes.get(claimed, 0) + 1
    best = max(votes, key=lambda other: (votes[other], other == name))
    if not votes[best]:
        raise CourseError(f"wrong assignment (no cell comes from {name})")
    if best != name:
        raise CourseError(f"wrong assignment (this is {best[:60]}, not {name})")


def _heading(kind: str, text: str) -> str | None:
    """Return a first line that names its cell, as a line of code does not."""
    line = text.strip().partition("\n")[0].strip()
    return f"{kind} {line}" if line.startswith(("#", "**")) else None


def _match(cells: list[Cell], blanks: list[NotebookNode]) -> list[NotebookNode | None]:
    by_id = {key: blank for blank in blanks for key in (label(blank), blank.get("id"))}
    headings = [_heading(blank.cell_type, blank.source) for blank in blanks]
    by_heading = {
        h: blank for h, blank in zip(headings, blanks, strict=True) if h and headings.count(h) == 1
    }
    by_text = {blank.source.strip(): blank for blank in blanks if not is_solution(blank)}
    matches = []
    for cell in cells:
        headed = by_heading.get(_heading(cell.kind, cell.text) or "")
        tagged = next((by_id[key] for key in cell.ids if key in by_id), None)
        tagged = tagged or by_text.get(cell.text.strip())
        # A pasted cell carries the metadata of the one that it was copied from.
        matches.append(headed if headed and is_solution(headed) else tagged or headed)
    return matches


def restore(cells: list[Cell], assignment: Assignment) -> tuple[list[Step], list[str]]:
    """Return the notebook to run, and notes on what the instructor may want to look at."""
    blanks = assignment.released.cells
    matches = _match(cells, blanks)
    copies, before, after = (defaultdict[str, list[Cell]](list) for _ in range(3))
    added: list[Cell] = []
    previous = None
    for cell, match in zip(cells, matches, strict=True):
        if match is None:
            added += [cell] if cell.text.strip() else []
            continue
        copies[label(match)].append(cell)
        # A helper travels with the answer that follows it, wherever that answer was moved.
        if previous is None or is_solution(match):
            before[label(match)] += added
        else:
            after[previous] += added
        added, previous = [], label(match)
    after[previous or label(blanks[0])] += added

    steps, notes = [], []
    for blank in blanks:
        name, kind = label(blank), blank.cell_type
        texts = list(dict.fromkeys(cell.text.strip("\n") for cell in reversed(copies[name])))[::-1]
        edited = [text for text in texts if text.split() != blank.source.split()]
        steps += [Step(name, "added", cell.kind, cell.text) for cell in before[name]]
        if is_solution(blank):
            # An untouched copy is left out, because its stub would undo the answer.
            steps += [Step(name, "answer", kind, text) for text in edited]
            if not edited and texts:
                steps.append(Step(name, "given", kind, blank.source))
            if len(edited) > 1 and not is_marked(blank):
                notes.append(f"{name}: {len(edited)} versions, run in order")
            if not texts:
                notes.append(f"{name}: cell missing")
        elif is_check(blank):
            steps.append(Step(name, "check", kind, blank.source))
        else:
            if kind == "code":  # keeps an import that was added to the set-up cell
                steps += [Step(name, "added", kind, text) for text in edited]
            steps.append(Step(name, "given", kind, blank.source))
        steps += [Step(name, "added", cell.kind, cell.text) for cell in after[name]]
    return steps, notes
