"""Find the students and the column for grades in a Canvas gradebook or a Moodle worksheet."""

import math
import re
from dataclasses import dataclass

from . import CourseError
from .sheets import Sheet, number

TITLE_ROWS = 5  # that may have been put above the header
PARTICIPANT = re.compile(r"[^\d,]+?(\d+)")  # "Participant 1041", in any language


@dataclass(frozen=True)
class Gradebook:
    system: str
    header: list[str]
    ids: dict[int, str]  # by row
    names: dict[int, str]
    columns: dict[int, float]  # those that can take a grade, with their full marks, or NaN


def read(sheet: Sheet) -> Gradebook:
    rows = [i for i in range(len(sheet)) if any(sheet.row(i))]
    for at, top in enumerate(rows[: TITLE_ROWS + 1], 1):
        header, body = sheet.row(top), rows[at:]
        if book := _canvas(sheet, header, body) or _moodle(sheet, header, body):
            return book
    raise CourseError(
        "This is neither a Canvas gradebook, with the columns Student, ID and Section, nor a "
        "Moodle worksheet, with entries such as 'Participant 1041'. Give the CSV as downloaded."
    )


def _canvas(sheet: Sheet, header: list[str], body: list[int]) -> Gradebook | None:
    lowered = [name.lower() for name in header]
    if "id" not in lowered:
        return None
    at = lowered.index("id")
    ids = {i: f"{number(sheet[i, at]):.0f}" for i in body if number(sheet[i, at]) >= 0}
    if not ids:
        return None
    section = lowered.index("section") if "section" in lowered else at + 1
    later = [c for c in range(section + 1, len(header)) if header[c]]
    # "Points Possible" is the row above the students that has numbers. Totals have none in it.
    above = [i for i in body if i < min(ids) or sheet[i, 0].lower() == "points possible"]
    columns = {c: number(sheet[i, c]) for i in above for c in later if number(sheet[i, c]) >= 0}
    names = {i: sheet[i, lowered.index("student") if "student" in lowered else 0] for i in ids}
    return Gradebook("canvas", header, ids, names, columns or dict.fromkeys(later, math.nan))


def _moodle(sheet: Sheet, header: list[str], body: list[int]) -> Gradebook | None:
    for at in range(len(header)):
        ids = {i: match[1] for i in body if (match := PARTICIPANT.fullmatch(sheet[i, at]))}
        if 2 * len(ids) >= len(body) > 0 and body[0] in ids:
            break
    else:
        return None
    values = [{sheet[i, c] for i in ids} for c in range(len(header))] + [set()]
    numeric = [c for c, name in enumerate(header) if name and _are_grades(values[c])]

    def constant(column: int) -> float:
        found = {number(value) for value in values[column] if number(value) >= 0}
        return found.pop() if len(found) == 1 else math.nan

    # The grade is followed by the full marks, and is named again in "Last modified (grade)".
    before_full = [c for c in numeric if constant(c + 1) > 0][-1:]
    words = [name.casefold() for name in header]
    echoed = [c for c in numeric if any(words[c] in other for other in words[c + 1 :])]
    chosen = [c for c in numeric if words[c] == "grade"] or before_full or echoed or numeric
    if any("\n" in value for c in chosen[:1] for value in values[c + 1]):
        raise CourseError("This worksheet is graded on a scale. Set the assignment to use points.")
    english = [words.index("maximum grade")] if "maximum grade" in words else []
    named = at + 1 < len(header) and at + 1 not in numeric
    names = {i: sheet[i, at + 1 if named else at] for i in ids}
    columns = {c: constant([*english, c + 1][0]) for c in chosen}
    return Gradebook("moodle", header, ids, names, columns)


def _are_grades(values: set[str]) -> bool:
    return all(not value or number(value) >= 0 for value in values)
