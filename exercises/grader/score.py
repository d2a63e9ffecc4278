"""Run a restored notebook, and award its autograded points."""

from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event
from typing import TypedDict

from nbformat import NotebookNode, v4
from nbgrader.utils import determine_grade

from .assignment import Assignment, label
from .kernel import Kernel, Limits, Outcome
from .restore import Step


class Graded(TypedDict):
    """A cell as the feedback page shows it."""

    label: str
    role: str
    kind: str
    text: str
    output: str
    images: list[str]
    problem: str
    points: float


def score(
    steps: list[Step], assignment: Assignment, limits: Limits, stop: Event
) -> tuple[list[Graded], list[str]]:
    """Return the graded cells, and a note for each limit that was reached.

    The notebook runs twice. All that a student sees comes from the first run, before any hidden
    test has been sent to the kernel. The second run, with them, yields only points.
    """
    sources = {label(cell): cell for cell in assignment.source.cells}
    code = [(i, step) for i, step in enumerate(steps) if step.kind == "code"]
    with (
        TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        closing(Kernel(Path(scratch), limits, stop)) as kernel,
    ):
        assignment.copy_data(Path(scratch, "work"))
        kernel.begin()
        visible = {i: kernel.run(step.text) for i, step in code}
        passed = [i for i, step in code if step.role == "check" and not _problem(visible[i])]
        final = dict(visible)
        kernel.begin()
        for i, step in code:
            if i in passed:
                final[i] = kernel.run(sources[step.label].source)
            # A check that hit a limit would only do so again. Other cells may define names.
            elif i < max(passed, default=0) and not (step.role == "check" and visible[i].limit):
                final[i] = kernel.run(step.text)

    cells, cut_short = [], dict[str, list[str]]()
    for i, step in enumerate(steps):
        shown, last = visible.get(i, Outcome()), final.get(i, Outcome())
        problem, points = _problem(shown), 0.0
        if i in passed and _problem(last):
            problem = "The visible checks pass, but a hidden test, with other values, does not."
        elif i in passed:
            points = _points(sources[step.label], last)
        if limit := shown.limit or last.limit:
            where = f"a cell added at {step.label}" if step.role == "added" else step.label
            cut_short.setdefault(limit, []).append(where)
        cells.append(
            Graded(
                label=step.label,
                role=step.role,
                kind=step.kind,
                text=step.text,
                output=shown.text,
                images=shown.images,
                problem=problem,
                points=points,
            )
        )
    return cells, [f"{', '.join(dict.fromkeys(at))}: {why}" for why, at in cut_short.items()]


def _problem(outcome: Outcome) -> str:
    return outcome.limit or outcome.error


def _points(check: NotebookNode, outcome: Outcome) -> float:
    """Apply nbgrader's rule, by which a check that ends on a number awards that many points."""
    outputs = [v4.new_output("execute_result", {"text/plain": outcome.value})] * bool(outcome.value)
    return float(determine_grade(NotebookNode(check, outputs=outputs))[0])
