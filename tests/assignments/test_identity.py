"""Nobody's grade is lost: across runs, attempts, and results of the first release."""

import csv
import io
import json
import shutil
import zipfile
from itertools import permutations
from pathlib import Path

import pytest
from assignments.assignment_support import assignments, cells
from assignments.grading_support import Course, main, zipped

RELEASED = Path(__file__).with_name("released")  # written by the first release
WRONG = "def double(x): return 3 * x"


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


def scores(rows):
    return {key: row["score"] for key, row in rows.items()}


def test_a_late_namesake_takes_neither_the_row_nor_the_mark(course):
    first = {"quillmara_1041_88213_a.ipynb": course.notebook(q3_written="Less.")}
    late = {"quillmara_LATE_1077_88950_a.ipynb": course.notebook(q1_answer=WRONG, q3_written="No.")}
    course.download(first)
    course.mark({"quillmara": "2"})
    for files in (late, first | late, first):
        rows = course.download(files)
        assert scores(rows) == {"1041": "10", "1077": "5"}
        assert rows["1077"]["status"].startswith("awaiting marks for q3; LATE")


def test_the_latest_usable_attempt_is_graded_in_any_order_of_runs(course):
    contents = [course.notebook(q1_answer=WRONG), course.notebook(), "{"]
    attempts = [{f"HW_mq_attempt_2026-12-0{i}-10-52-33_a.ipynb": c} for i, c in enumerate(contents)]
    for order in list(permutations(attempts))[::2]:
        shutil.rmtree(course.out, ignore_errors=True)
        [row] = [course.download(files) for files in order][-1].values()
        assert row["score"] == "8"
        assert "since the latest is unusable: unreadable file" in row["status"]
    shutil.rmtree(course.out)
    row = course.download(attempts[0] | attempts[1])["mq"]
    assert (row["score"], row["status"]) == ("8", "graded; the latest of 2 attempts")


def test_anonymous_work_keeps_its_mark_when_the_names_are_shown(course):
    work = course.notebook(q3_written="Less.")
    rows = course.download({"anon_aB3_90_a.ipynb": work, "anon_Ab3_91_a.ipynb": ""})
    assert len({row["student"].casefold() for row in rows.values()}) == 2
    course.mark({rows["aB3"]["student"]: "1"})
    rows = course.download({"li_7_90_a.ipynb": work, "wu_8_91_a.ipynb": ""})
    assert (scores(rows), rows["7"]["student"]) == ({"7": "9", "8": ""}, "li")
    assert sorted(path.stem for path in course.out.glob("feedback/*")) == ["li", "wu"]


def test_a_name_that_is_decoded_later_keeps_its_mark(course):
    files = {"山田 圭.ipynb".encode("cp932"): course.notebook(q3_written="Less.")}
    [(garbled, row)] = course.download(files).items()
    assert "--encoding" in row["status"]
    course.mark({garbled: "2"})
    assert scores(course.download(files, "--encoding", "cp932")) == {"山田 圭": "10"}
    assert scores(course.download(files)) == {"山田 圭": "10"}


def test_work_sent_by_hand_is_asked_about(course, capsys):
    first = {"li_7_90_a.ipynb": course.notebook(q1_answer=WRONG)}
    course.download(first)
    course.hand_in("li.ipynb", course.notebook())
    assert main(course.arguments()) == 1
    assert '--identify "li=7"' in capsys.readouterr().err
    for options in (["--identify", "li=7"], []):
        [row] = course.grade(*options).values()
        assert (row["id"], row["score"]) == ("7", "8")
    assert scores(course.download(first)) == {"7": "8"}


def test_late_files_are_read_as_their_classmates_were(course):
    course.hand_in("cut.ipynb", b"{")
    course.hand_in("bio_301_41_quill.ipynb", b"{")
    course.grade()
    rows = course.download({"bio_301_42_okor.ipynb": course.notebook()})
    assert scores(rows) == {"bio_301_41_quill": "", "bio_301_42_okor": "8", "cut": ""}
    (course.inbox / "cut.ipynb").unlink()
    assert list(course.grade()) == ["bio_301_41_quill", "bio_301_42_okor"]


def test_a_students_zip_is_read_within_the_limit(course):
    inside = {"hw/a.ipynb": course.notebook(), "hw/old.ipynb": course.notebook("other")}
    big = zipped({"a.ipynb": " " * 51 * 2**20})
    rows = course.download({"a.zip": zipped(inside), "b.zip": big, "c.zip": "PK"})
    assert scores(rows) == {"a": "8", "b": "", "c": ""}
    assert "old.ipynb was left out: wrong assignment" in rows["a"]["status"]
    assert "larger than 50 MB" in rows["b"]["status"]
    assert "not a complete zip" in rows["c"]["status"]


def grade(name, download, out, *options):
    if main(["grade", name, str(download), "--out", str(out), *options]):
        return None
    table = csv.DictReader(io.StringIO((out / "grades.csv").read_text("utf-8-sig")))
    return {row["student"]: (row["id"], row["score"]) for row in table}


def test_results_of_the_first_release_open_whole(tmp_path):
    out = shutil.copytree(RELEASED / "results", tmp_path / "results")
    assert grade("wang-wang", RELEASED / "download.zip", out) == {
        "leeana (7001)": ("7001", "29.5"),
        "leeana (7002)": ("7002", "14"),
        "okortem": ("1050", ""),
        "quillmara": ("1041", "97"),
    }
    assert (out / "marks.csv").read_bytes() == (RELEASED / "results" / "marks.csv").read_bytes()
    assert "très bien" in (out / "feedback" / "quillmara.html").read_text("utf-8")
    assert not list(out.glob("grades-edited*"))


def test_an_old_record_is_not_guessed_to_be_a_namesakes(tmp_path, capsys):
    out, late = shutil.copytree(RELEASED / "results", tmp_path / "results"), tmp_path / "late.zip"
    blank = zipfile.Path(RELEASED / "handed-out.zip", "wang-wang.ipynb").read_bytes()
    late.write_bytes(zipped({"quillmara_LATE_1077_88950_a.ipynb": blank}))
    before = {path: path.read_bytes() for path in out.rglob("*.*")}
    assert grade("wang-wang", late, out) is None
    assert '--identify "quillmara=1077"' in capsys.readouterr().err
    assert {path: path.read_bytes() for path in out.rglob("*.*")} == before
    rows = grade("wang-wang", late, out, "--identify", "quillmara=1041")
    assert (rows["quillmara"], rows["quillmara (1077)"]) == (("1041", "97"), ("1077", "0"))
    assert rows["leeana (7001)"][1] == "29.5"


@assignments
def test_a_notebook_handed_out_by_the_first_release_is_graded(name, tmp_path):
    notebook = json.loads(zipfile.Path(RELEASED / "handed-out.zip", f"{name}.ipynb").read_bytes())
    for cell in notebook["cells"]:
        if (label := cell["metadata"]["nbgrader"]["grade_id"]).endswith("answer"):
            cell["source"] = cells(name)[label].source
    (tmp_path / "all.zip").write_bytes(zipped({f"a/{name}-assignment.ipynb": notebook}))
    assert grade(name, tmp_path / "all.zip", tmp_path / "out") == {"a": ("", "85")}
    assert ",graded," in (tmp_path / "out" / "grades.csv").read_text("utf-8")
    record = json.loads((tmp_path / "out" / "records" / "a.json").read_bytes())
    assert not [cell for cell in record["cells"] if cell["role"] == "added"]
