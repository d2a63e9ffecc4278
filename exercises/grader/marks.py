"""marks.csv, in which the instructor marks the written answers."""

import hashlib
import math
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from . import CourseError, sheets

FORMAT = "1"
COLUMNS = ["student", "cell", "mark", "out_of", "comment", "answer", "answer_id", "format"]
EXCERPT = 8000  # characters of an answer; the feedback page has all of it


@dataclass(frozen=True)
class Mark:
    points: float | None
    comment: str
    outdated: bool


class Marks:
    """The file's rows, which are added to but never dropped. Extra columns are kept."""

    def __init__(self, path: Path, offered: dict[str, float]) -> None:
        self.path, self.offered, self.changed = path, offered, False
        self.rows: dict[tuple[str, str], list[str]] = {}
        table = sheets.read(path) if path.exists() else [COLUMNS]
        lines = [(n, row) for n, row in enumerate(table, 1) if any(v.strip() for v in row)]
        header = [name.strip() for name in lines[0][1]] if lines else []
        lowered = [name.lower() for name in header]
        if missing := [name for name in COLUMNS[:3] if lowered.count(name) != 1]:
            raise CourseError(f"The first row of {path} must name, once: {', '.join(missing)}.")
        header += [""] * (max(len(row) for _, row in lines) - len(header))
        self.header = header + [name for name in COLUMNS if name not in lowered]
        self.at = {name: [h.lower() for h in self.header].index(name) for name in COLUMNS}
        for number, row in lines[1:]:
            row += [""] * (len(self.header) - len(row))
            student, cell, mark, version = (
                unicodedata.normalize("NFC", row[self.at[name]].strip())
                for name in ("student", "cell", "mark", "format")
            )
            where = f"{path}, row {number}"
            if version and _number(version) != int(FORMAT):
                raise CourseError(f"{where}: unknown format {version!r}, from a later release?")
            if (student, cell) in self.rows:
                raise CourseError(f"{where}: a second row for {student}, {cell}.")
            if mark and cell not in offered:
                raise CourseError(f"{where}: {cell!r} is not one of {', '.join(offered)}.")
            if mark and not 0 <= _number(mark) <= offered[cell]:
                raise CourseError(f"{where}: {mark!r} is not a mark from 0 to {offered[cell]:g}.")
            self.rows[student, cell] = row

    def mark(self, student: str, cell: str, answer: str) -> Mark:
        """Return the mark for an answer, and give the answer a row if it has none."""
        row = self.rows.setdefault((student, cell), [""] * len(self.header))
        given, marked_id = row[self.at["mark"]].strip(), row[self.at["answer_id"]].strip()
        # The letter stops a spreadsheet from taking the digest for a number.
        answer_id = "a" + hashlib.sha256(answer.encode()).hexdigest()[:8]
        outdated = bool(given and marked_id and marked_id != answer_id)
        if marked_id != answer_id:
            self.changed = True
            for name, value in {
                "student": student,
                "cell": cell,
                "out_of": f"{self.offered[cell]:g}",
                "answer": answer[:EXCERPT],
                "answer_id": marked_id if outdated else answer_id,
                "format": FORMAT,
            }.items():
                row[self.at[name]] = value
        return Mark(_number(given) if given else None, row[self.at["comment"]], outdated)

    def students(self) -> set[str]:
        """Return those who have been given a mark."""
        return {student for (student, _), row in self.rows.items() if row[self.at["mark"]].strip()}

    def save(self) -> None:
        if self.changed:
            sheets.replace(self.path, sheets.encode([self.header, *self.rows.values()]))


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan
