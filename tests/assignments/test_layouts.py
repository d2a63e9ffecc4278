"""Whose file is whose, in the downloads of each learning system."""

import pytest
from assignments.grading_support import zipped
from grader import CourseError
from grader.collect import collect, decoding_advice

GRADESCOPE = """---
submission_369:
  :submitters:
  - :name: Mara Quill
    :sid: 00417
  - :name: Tem Okor
    :email: tem@example.com
  :created_at: 2026-12-01 10:52:33.000000000 Z
"""
MOODLE = "_assignsubmission_file"
AT = "_attempt_2026-12-01-10-52-33"
CONTENTS = {"submission_metadata.yml": GRADESCOPE, "33.txt": "Name: Mara Quill (m_quill)\r\nx"}

# The layout, the files, and for each student "name/id: files".
DOWNLOADS = [
    ("plain", ["Zoe\u0308 Li.ipynb", "__MACOSX/._a.ipynb", ".DS_Store"], ["Zoë Li/: 1"]),
    ("plain", ["a/x.ipynb", "a/.ipynb_checkpoints/x-checkpoint.ipynb"], ["a/: 1"]),
    ("plain", ["all/a/tiny/tiny.ipynb", "all/b/x.IPYNB"], ["a/: 1", "b/: 1"]),
    ("plain", ["all/a/tiny/tiny.ipynb"], ["a/: 1"]),
    ("plain", ["all/a.ipynb", "all/j.smith.ipynb.txt"], ["a/: 1", "j.smith/: 1"]),
    ("plain", ["a.ipynb", "a (1).ipynb", "a/tiny.ipynb"], ["a/: 3"]),
    ("plain", ["c/Mara.ipynb", "c/Tem.ipynb", "c/tiny.ipynb"], ["Mara/: 1", "Tem/: 1", "tiny/: 1"]),
    ("plain", ["Mara/homework/x.ipynb"], ["Mara/: 1"]),
    ("plain", ["Mara/tiny-assignment.ipynb", "Mara/scratch.ipynb"], ["Mara/: 2"]),
    ("plain", ["x/y/a.zip", "x/y/b-checkpoint.ipynb"], ["a/: 1", "b/: 1"]),
    ("plain", ["b_301_41_q.ipynb", "b_301_42_o.ipynb"], ["b_301_41_q/: 1", "b_301_42_o/: 1"]),
    ("plain", ["q_301_41_a.ipynb", "o_301_42_a.ipynb"], ["o_301_42_a/: 1", "q_301_41_a/: 1"]),
    ("plain", ["a/hw_1_41_x.ipynb", "b/hw_2_42_x.ipynb"], ["a/: 1", "b/: 1"]),
    ("canvas", ["li_7_9001_a.ipynb", "wu_LATE_102_9002_a-1.ipynb"], ["li/7: 1", "wu/102: 1"]),
    ("canvas", ["li_7_9001_a.ipynb", "li_8_9002_a.ipynb"], ["li/7: 1", "li/8: 1"]),
    ("canvas", ["li_7_9001_a.ipynb", "li_7_9002_a-1.ipynb"], ["li/7: 2"]),
    ("canvas", ["li_7_9001_a.ipynb", "wu_8_text.html", "ng_LATE_9_link.html"], 3),
    (
        "canvas",
        ["s/li_7_91_a.zip", "s/wu_8_92_a.ipynb", "s/Bo.ipynb"],
        ["Bo/: 1", "li/7: 1", "wu/8: 1"],
    ),
    ("canvas", ["cod_2026_41_9001_a.ipynb", "eel_2026_LATE_42_9002_a.ipynb"], 2),
    ("canvas", ["cod_2026_41_9001_a.ipynb"], ["cod_2026/41: 1"]),
    ("canvas", ["li_7_9001_20261041_a.ipynb", "wu_8_9002_a.ipynb"], ["li/7: 1", "wu/8: 1"]),
    ("canvas", ["anon_aB3_9_a.ipynb", "LATE_anon_Ab3_10_a.ipynb"], ["anon/Ab3: 1", "anon/aB3: 1"]),
    ("moodle", [f"A Li_7{MOODLE}_/x_1_2_y.ipynb"], ["A Li/7: 1"]),
    ("moodle", [f"参加者_7{MOODLE}/x.ipynb", f"参加者_8{MOODLE}_x.ipynb"], 2),
    (
        "blackboard",
        [f"HW_1_2_m_quill{AT}_x.ipynb", f"HW_1_2_m_quill{AT}.txt", f"HW_1_2_t_o{AT}_x.ipynb"],
        ["Mara Quill/m_quill: 2", "t_o/t_o: 1"],
    ),
    (
        "brightspace",
        [
            "index.html",
            "27183-44235 - Mara Quill - Dec 5, 2026 1149 AM - x - y.ipynb",
            "27184-44235 - Jo Oke-Li - Dec 5, 2026 149 PM/x.ipynb",
        ],
        ["Jo Oke-Li/27184: 1", "Mara Quill/27183: 1"],
    ),
    (
        "gradescope",
        ["a_8_export/submission_369/x.ipynb", "a_8_export/submission_metadata.yml"],
        ["Mara Quill/00417: 1", "Tem Okor/tem@example.com: 1"],
    ),
]


def write(tmp_path, names, as_zip=True):
    files = {n: next((v for k, v in CONTENTS.items() if str(n).endswith(k)), "{}") for n in names}
    if as_zip:
        (tmp_path / "all.zip").write_bytes(zipped(files))
        return tmp_path / "all.zip"
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    return tmp_path


def students(path, *options):
    with collect(path, "tiny", *options) as found:
        return sorted(f"{each.name}/{each.id}: {len(each.files)}" for each in found), found


@pytest.mark.parametrize("as_zip", [False, True])
@pytest.mark.parametrize(("layout", "names", "expected"), DOWNLOADS, ids=lambda v: str(v)[:30])
def test_each_file_finds_its_student(tmp_path, layout, names, expected, as_zip):
    listed, found = students(write(tmp_path, names, as_zip))
    assert found[0].layout == layout
    if isinstance(expected, int):  # so many students, each with an id of their own
        assert len({each.id for each in found} - {"", "2026"}) == len(found) == expected
    else:
        assert listed == expected


def test_a_layout_can_be_overruled(tmp_path):
    path = write(tmp_path, ["c/bio_301_2026_quill.ipynb"])
    assert students(path, "files")[0] == ["bio_301_2026_quill/: 1"]
    assert students(path, "folders")[0] == ["c/: 1"]
    with pytest.raises(CourseError, match="No file is named as in the layout moodle"):
        students(path, "moodle")


def test_brightspace_attempts_are_ordered_by_the_clock(tmp_path):
    times = ["Nov 30, 2026 1149 PM", "Dec 5, 2026 1205 AM", "Dec 5, 2026 959 AM"]
    times += ["Dec 5, 2026 1149 AM", "Dec 5, 2026 1201 PM", "5 December 2026 1301"]
    names = [f"1-2 - A - {time} - x.ipynb" for time in times]
    [student] = students(write(tmp_path, names))[1]
    assert [str(student.attempts[at].files[0]) for at in sorted(student.attempts)] == names


@pytest.mark.parametrize(
    ("name", "page"),
    [("山田 圭", "cp932"), ("許功蓋", "cp950"), ("Søren", "cp850"), ("Юля", "cp866")],
)
def test_a_legacy_name_is_decoded_or_flagged(tmp_path, name, page):
    path = write(tmp_path, [f"{name}.ipynb".encode(page), "Bo.ipynb"])
    assert students(path, None, page)[0] == sorted([f"{name}/: 1", "Bo/: 1"])
    found = students(path)[1]
    assert sorted(each.garbled for each in found) == [False, True]
    assert f"  --encoding {page}: {name}" in decoding_advice(found)
