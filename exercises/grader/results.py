"""The results folder: a record for each student, and the reports made from the records."""

import hashlib
import itertools
import json
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, TypedDict, cast

from . import CourseError, sheets
from .assignment import Assignment, question
from .feedback import PAGE
from .marks import Mark, Marks
from .score import Graded

FORMAT = 1


class Record(TypedDict):
    student: str
    key: str  # a digest of all that the outcome depends on
    cells: list[Graded]  # empty if the submission could not be graded
    notes: list[str]


def file_name(student: str) -> str:
    """Return a name that is safe on any system, and that no other student shares."""
    safe = re.sub(r"[^\w ().,'-]", "_", student).strip(". ")[:50]
    if safe == student and not re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", safe):
        return safe
    return f"{safe}-{_digest(student.encode())[:8]}"


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _load(path: Path) -> dict[str, Any]:
    try:
        content = dict(json.loads(path.read_bytes()))
        later = content["format"] > FORMAT
    except (ValueError, KeyError, TypeError):
        raise CourseError(f"{path} is damaged. Delete it and run again.") from None
    if later:
        raise CourseError(f"{path} was written by a later release of course.py.")
    return content


def _save(path: Path, content: dict[str, Any]) -> None:
    sheets.replace(path, json.dumps({**content, "format": FORMAT}).encode())


class Results:
    def __init__(self, folder: Path, assignment: Assignment) -> None:
        self.folder, self.assignment = folder, assignment
        self.worth = assignment.points
        self.offered: dict[str, float] = {}
        for cell, points in self.worth.items():
            self.offered[question(cell)] = self.offered.get(question(cell), 0) + points
        path = folder / "results.json"
        self.manifest = _load(path) if path.exists() else {"assignment": assignment.name}
        if (other := self.manifest.get("assignment")) != assignment.name:
            raise CourseError(f"{folder} holds the results of {other}. Choose another --out.")
        self._marks()  # a slip in it is better reported before the long part than after
        for name in ("records", "feedback"):
            (folder / name).mkdir(parents=True, exist_ok=True)
        _save(path, self.manifest)

    def load(self, student: str) -> Record | None:
        path = self._record(student)
        return cast(Record, _load(path)) if path.exists() else None

    def save(self, record: Record) -> None:
        _save(self._record(record["student"]), dict(record))

    def report(self, present: set[str]) -> list[str]:
        """Write the grades, the marks and the feedback. Return what needs attention."""
        marks = self._marks()
        rows = [self._student(record, marks, present) for record in self._records(present)]
        rows.sort(key=lambda row: row[0].casefold())
        marks.save()
        messages = [f"{row[0]}: {row[3]}" for row in rows if not row[1]]
        if waiting := sum("awaiting marks" in row[3] for row in rows):
            messages.append(f"{waiting} to mark: fill in {marks.path} and run this again.")
        for student in sorted(marks.students() - {row[0] for row in rows}):
            messages.append(f"{marks.path} has a mark for {student!r}, who has no submission.")

        grades = self.folder / "grades.csv"
        data = sheets.encode([["student", "score", "max_score", "status", *self.offered], *rows])
        if grades.exists() and _digest(grades.read_bytes()) != self.manifest.get("grades"):
            spares = (self.folder / f"grades-edited-{n}.csv" for n in itertools.count(1))
            spare = next(path for path in spares if not path.exists())
            sheets.replace(spare, grades.read_bytes())
            messages.append(f"{grades} had been edited. That version is now {spare.name}.")
        sheets.replace(grades, data)
        _save(self.folder / "results.json", self.manifest | {"grades": _digest(data)})
        return [*messages, f"Graded {sum(bool(row[1]) for row in rows)} of {len(rows)}: {grades}"]

    def _marks(self) -> Marks:
        return Marks(self.folder / "marks.csv", self.assignment.marked)

    def _record(self, student: str) -> Path:
        return self.folder / "records" / f"{file_name(student)}.json"

    def _records(self, present: set[str]) -> Iterator[Record]:
        for path in sorted(self.folder.glob("records/[!.]*.json")):
            record = cast(Record, _load(path))
            if record["cells"] or record["student"] in present:
                yield record

    def _student(self, record: Record, marks: Marks, present: set[str]) -> list[str]:
        """Write a student's page, and return their row of grades.csv."""
        student, cells, notes = record["student"], record["cells"], list(record["notes"])
        given: dict[str, Mark] = {}
        for name in self.assignment.marked if cells else ():
            answer = _answer(cells, name)
            mark = marks.mark(student, name, answer)
            untouched = any(c["label"] == name and c["role"] == "given" for c in cells)
            if (
                mark.points is None
                and untouched
                and not answer
                and name not in self.assignment.tasks
            ):
                mark = replace(mark, points=0.0, comment=mark.comment or "No answer was given.")
            if mark.outdated:
                notes.append(f"{name}: changed since it was marked")
            given[name] = mark
        if student not in present:
            notes.append("kept from an earlier run")

        points = [(c["label"], c["points"]) for c in cells]
        points += [(name, mark.points or 0) for name, mark in given.items()]
        sums = {q: sum(p for name, p in points if question(name) == q) for q in self.offered}
        waiting = [question(name) for name, mark in given.items() if mark.points is None]
        earned = {q: None if not cells or q in waiting and not p else p for q, p in sums.items()}
        state = f"awaiting marks for {', '.join(waiting)}" if waiting else "graded"
        status = "; ".join([state, *notes]) if cells else "not graded: " + "; ".join(notes)
        total = sum(sums.values())
        page = PAGE.render(
            assignment=self.assignment.name,
            student=student,
            status=status,
            total=total,
            earned=earned,
            offered=self.offered,
            # A record kept from before the source changed may have cells that are gone now.
            worth={cell["label"]: 0 for cell in cells} | self.worth,
            cells=cells,
            marks=given,
        )
        path = self.folder / "feedback" / f"{file_name(student)}.html"
        sheets.replace(path, page.encode("utf-8", "replace"))
        numbers = [total if cells else None, sum(self.offered.values()), *earned.values()]
        score, most, *columns = ("" if n is None else f"{n:g}" for n in numbers)
        return [student, score, most, status, *columns]


def _answer(cells: list[Graded], name: str) -> str:
    """Return a written answer, with any cell that the student added to the same question."""
    return "\n\n".join(
        cell["text"]
        for cell in cells
        if (cell["role"] == "answer" and cell["label"] == name)
        or (cell["role"] == "added" and question(cell["label"]) == question(name))
    )
