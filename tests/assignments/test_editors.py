"""What ran in a student's own editor keeps its points, and what is lost is explained."""

import copy
import json
import re

import pytest
from assignments.grading_support import RIGHT, Assignment, Course, added, write_source

ONE, TWO = RIGHT.values()
PLOT = "\nimport matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()"
ESSAY = "Fish less, " * 15
INTRO, SETUP, TEXT, ANSWER, CHECK_A, CHECK_B, SECOND, CHECK_2, WRITTEN = range(9)
STUB = (
    "# Answer to question 1\ndef double(x):\n    # YOUR CODE HERE\n    raise NotImplementedError()"
)
TOP = {
    "widget": "%matplotlib widget",
    "notebook": "%matplotlib notebook",
    "backend": "import matplotlib\nmatplotlib.use('TkAgg')",
    "colab": "from google.colab import drive, files\ndrive.mount('/content/drive')",
    "folder": "import os\nos.chdir('/content/drive/MyDrive')\n%cd /content",
    "package": "import absent as sns\nsns.set_theme()\n%load_ext absent\n%no_such_magic",
    "install": "%pip install absent",
    "restart": "import IPython\nIPython.Application.instance().kernel.do_shutdown(True)",
    "stop": "get_ipython().kernel.do_shutdown(False)\nquit()\n%reset -f",
    "timed": "%time k = 2\n%timeit -n1 -r1 k",
    "once": "import os\nos.mkdir('figures')",
}


def change(*edits):
    """Each edit replaces a cell's text, or inserts a cell if it is one."""

    def apply(cells):
        for at, new in edits:
            if isinstance(new, str):
                cells[at]["source"] = new
            else:
                cells.insert(at, new(cells) if callable(new) else new)

    return apply


def overwritten(at, text):
    return lambda cells: copy.deepcopy(cells[at]) | {"source": text}


USES = "def double(x):\n    return operator.mul(2, x)"
HABITS = {
    name: change((ANSWER, f"{top}\n{ONE}{PLOT * ('plotlib' in top)}")) for name, top in TOP.items()
}
HABITS |= {
    "in set-up": change(
        (SETUP, "import google.colab\nimport operator\nimport math"), (ANSWER, USES)
    ),
    "shadow": change((ANSWER, added("checks = [1.5, 2.0]"))),
    "copied check": change((ANSWER, USES), (ANSWER, overwritten(CHECK_A, "import operator"))),
    "in a check": change((ANSWER, STUB), (CHECK_A, f"# Check 1a\n{ONE}\nassert double(2) == 4")),
    "under": change((ANSWER, STUB), (SECOND, added(ONE.partition("\n")[2]))),
    "above": change((ANSWER, STUB), (TEXT, added(ONE.partition("\n")[2]))),
    "at the end": change(
        (ANSWER, "double = twice"), (WRITTEN, added("def twice(x): return 2 * x"))
    ),
    "reused": change(
        (ANSWER, "k = [2]\ndouble = lambda x: k[0] * x"), (WRITTEN, added("k[0] = 3"))
    ),
    "renamed": change((WRITTEN, added("double = root = None"))),
}
HIDDEN = "def double(x):\n    return {} if x > 99 else 2 * x"
LOSSES = {
    "nearly": (change((ANSWER, HIDDEN.format("2.02 * x"))), "nearly right", "graded"),
    "wrong": (change((ANSWER, HIDDEN.format("x"))), "the answer is wrong", "graded"),
    "raises": (change((ANSWER, HIDDEN.format("int(f'a{x}')"))), "raised ValueError", "graded"),
    "absent": (change((ANSWER, "from absent import double")), "", "q1_answer: raised Module"),
    "file": (change((ANSWER, "double = lambda x: open('k')")), "", "q1_b: raised FileNotFound"),
    "text": (change((ANSWER, STUB), (ANSWER, added(USES, "markdown"))), "", "in a text cell"),
    "syntax": (change((ANSWER, "def double(x)")), "", "q1_answer: raised SyntaxError"),
    "saved": (change((ANSWER, "double = abs")), "", "in the student's editor"),
}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    """One class with every habit, on the tiny assignment with one of the library's checks."""
    course = Course(tmp_path_factory.mktemp("editors"))
    write_source(course.source, "tiny", setup="import math\nimport light as checks")
    path = course.source / "tiny" / "tiny.ipynb"
    path.write_text(
        path.read_text().replace("assert double(617) ==", "assert checks.near(double(617),")
    )
    path.write_text(path.read_text().replace("1234, 'SECRET'", "1234)"))
    (path.parent / "light.py").write_text(
        "class Inaccurate(AssertionError): pass\n"
        "def near(a, b):\n    if 0 < abs(a - b) < 50: raise Inaccurate(a)\n    return a == b"
    )
    for name, edit in (HABITS | {name: loss[0] for name, loss in LOSSES.items()}).items():
        notebook = course.notebook()
        edit(notebook["cells"])
        notebook["cells"][CHECK_A]["execution_count"] = 3 if name == "saved" else None
        course.hand_in(f"{name}.ipynb", notebook)
    return course, course.grade()


@pytest.mark.parametrize("name", HABITS)
def test_right_work_keeps_its_points(graded, name):
    course, rows = graded
    assert (rows[name]["score"], rows[name]["status"].split(";")[1:]) == ("8", [])
    assert ("<img" in course.page(name)) == ("plotlib" in TOP.get(name, ""))


@pytest.mark.parametrize("name", LOSSES)
def test_a_loss_is_explained(graded, name):
    (course, rows), (_, feedback, status) = graded, LOSSES[name]
    assert float(rows[name]["score"]) < 8
    assert rows[name]["status"] == status if status == "graded" else status in rows[name]["status"]
    assert feedback in course.page(name)
    assert not re.search(r"\ba?(617|1246)\b", course.page(name))


def test_an_essay_is_marked_wherever_it_was_typed(tmp_path):
    course = Course(tmp_path)
    path = course.source / "tiny" / "tiny.ipynb"
    source = Assignment.load(course.source, "tiny").source
    asked = copy.deepcopy(source.cells[TEXT]) | {"id": "asked", "source": "## Three\n\nAdvise."}
    asked["metadata"]["nbgrader"]["grade_id"] = "q3_text"
    source.cells.insert(WRITTEN, asked)
    path.write_text(json.dumps(source))
    for name, edit in {
        "inside": change((WRITTEN, f"## Three\n\nAdvise.\n\n{ESSAY}")),
        "inline": change((WRITTEN, f"## Three\n\nAdvise. {ESSAY}")),
        "instead": change((WRITTEN, ESSAY)),
        "below": change((WRITTEN + 1, added(ESSAY, "markdown"))),
        "astray": change((SETUP, added(ESSAY, "markdown"))),
    }.items():
        notebook = course.notebook()
        edit(notebook["cells"])
        course.hand_in(f"{name}.ipynb", notebook)
    rows = course.grade()
    assert all(row["status"].startswith("awaiting marks for q3") for row in rows.values())
    assert "there is prose at intro" in rows["astray"]["status"]
    answers = {row["student"]: row["answer"].strip() for row in course.sheet("marks.csv")}
    assert answers == dict.fromkeys(rows, ESSAY.strip()) | {"astray": ""}
