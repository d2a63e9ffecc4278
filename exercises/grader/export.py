"""Fill in the instructor's own gradebook with the final scores."""

import io
import math
import re
import zipfile
from pathlib import Path

from . import CourseError, gradebooks, sheets
from .gradebooks import Gradebook
from .records import Row, digest, load_json, marks_digest, page_path
from .sheets import Sheet, number


def export(
    folder: Path, path: Path, out: Path, name: str | None, encoding: str | None
) -> list[str]:
    """Write the sheet at `path` to `out` with the scores in `folder`, and return messages."""
    rows, most, messages = _results(folder)
    kept = (path, folder / "grades.csv", folder / "marks.csv", folder / "results.json")
    if out.resolve() in {each.resolve() for each in kept}:
        raise CourseError(f"Writing to {out} would overwrite it. Choose another --out.")
    try:
        # Latin-1 reads any bytes and writes them back, and only digits are added.
        sheet = Sheet(path.read_bytes(), encoding or "latin-1")
    except UnicodeError as error:
        raise CourseError(f"Cannot read {path} ({error}). Try another --encoding.") from None
    book = gradebooks.read(sheet)
    ours = {row.id: row for row in rows if row.id and row.layout in (book.system, "")}
    matched = {i: ours[n] for i, n in book.ids.items() if n in ours}
    if not matched:
        raise CourseError(
            f"No id in {path} is that of a student graded from a {book.system.capitalize()} "
            "download. Is it the sheet of this assignment? If the download was anonymous, grade "
            "it again with the names shown."
        )
    column = _column(book, name, most, sheet)
    if math.isnan(book.columns[column]):
        messages.append(f"The sheet gives no full marks. See that they are {most:g}.")

    filled, changes = _fill(sheet, book, column, matched)
    sheets.replace(out, sheet.encode())
    messages += changes
    messages += [
        f"No submission: {book.names[i]} ({n})" for i, n in book.ids.items() if n not in ours
    ]
    absent = [row for row in rows if row not in matched.values()]
    messages += [
        f"Not in the sheet: {row.name or row.student} ({row.id or 'no id'})" for row in absent
    ]
    if book.system == "moodle" and filled:
        messages.append(f"Feedback for Moodle: {_feedback(folder, filled, out)}")
    where = f"{book.system.capitalize()} column {book.header[column]!r}"
    return [*messages, f"Filled in {len(filled)} of {len(book.ids)} in the {where}: {out}"]


def _results(folder: Path) -> tuple[list[Row], float, list[str]]:
    if not (folder / "results.json").exists():
        raise CourseError(f"{folder} holds no results. Give the folder that was grade's --out.")
    manifest, grades = load_json(folder / "results.json"), folder / "grades.csv"
    if "rows" not in manifest:
        raise CourseError(f"{folder} has no ids yet. Run grade on the download again first.")
    if manifest["marks"] != marks_digest(folder):
        raise CourseError("marks.csv has changed since the last run. Run grade again first.")
    edited = grades.exists() and digest(grades.read_bytes()) != manifest["grades"]
    messages = [f"{grades} has been edited. The edits are not exported."] * edited
    return [Row(**row) for row in manifest["rows"]], manifest["max_score"], messages


def _column(book: Gradebook, name: str | None, most: float, sheet: Sheet) -> int:
    choices = list(book.columns)
    if name is not None:
        wanted = name.strip().casefold()
        titles = {c: book.header[c].casefold() for c in choices}
        # Canvas follows a title with the assignment's number.
        short = [c for c in choices if re.sub(r" \(\d+\)$", "", titles[c]) == wanted]
        choices = [c for c in choices if titles[c] == wanted] or short
    elif len(choices) > 1:
        fitting = [c for c in choices if book.columns[c] == most]
        # One that has grades already may be another assignment's.
        if len(fitting) == 1 and not any(sheet[i, fitting[0]] for i in book.ids):
            choices = fitting
    if len(choices) != 1:
        listed = "".join(f'\n  --column "{book.header[c]}"' for c in choices or book.columns)
        raise CourseError(f"Choose the column:{listed}" if listed else "No column can take grades.")
    if not math.isnan(full := book.columns[choices[0]]) and not math.isclose(full, most):
        raise CourseError(
            f"{book.header[choices[0]]!r} is out of {full:g}, and the assignment is out of "
            f"{most:g}. Change the points in {book.system.capitalize()}, and download it again."
        )
    return choices[0]


def _fill(
    sheet: Sheet, book: Gradebook, column: int, matched: dict[int, Row]
) -> tuple[list[Row], list[str]]:
    cells = (cell for i in range(len(sheet)) for cell in sheet.row(i)[column:])
    point = "," if any(re.fullmatch(r"\d+,\d\d?", cell) for cell in cells) else "."
    filled, messages = [], []
    for i, row in matched.items():
        before = sheet[i, column]
        if not row.final:
            messages.append(f"Not final, so left out: {row.student}: {row.status}")
        elif before.upper() == "EX":
            messages.append(f"Excused in the sheet, so left out: {row.student}")
        else:
            score = f"{row.score:g}".replace(".", point)
            if number(before) != number(score):
                sheet[i, column] = score
                messages += [f"Replaced {before} by {score}: {row.student}"] if before else []
            if row.status != "graded":
                messages.append(f"Filled in, with a note: {row.student}: {row.status}")
            filled.append(row)
    return filled, messages


def _feedback(folder: Path, rows: list[Row], out: Path) -> Path:
    buffer, path = io.BytesIO(), out.with_name(f"{out.stem}-feedback.zip")
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for row in rows:
            name = re.sub(r"[_/\\]", " ", row.name)  # Moodle finds the id after the first "_"
            inside = f"{name}_{row.id}_assignsubmission_file/feedback.html"
            archive.writestr(inside, page_path(folder, row.student).read_bytes())
    sheets.replace(path, buffer.getvalue())
    return path
