"""Grade a class, several submissions at a time."""

import hashlib
import sys
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, as_completed
from pathlib import Path
from threading import Event

from . import CourseError
from .assignment import Assignment, is_check, label
from .collect import Submission, collect
from .kernel import Limits
from .restore import Step, identify, read, restore, signatures
from .results import Record, Results
from .score import score


def grade(
    assignment: Assignment, path: Path, out: Path, limits: Limits, jobs: int, fresh: bool
) -> list[str]:
    """Grade the submissions at `path` into the folder `out`, and return closing messages."""
    if out.resolve().is_relative_to(path.resolve()):
        raise CourseError(f"{out} is among the submissions. Choose an --out outside {path}.")
    known = signatures(assignment.path.parent.parent)
    settings = assignment.path.read_bytes() + repr(limits).encode()
    stop = Event()

    def one(submission: Submission, model: Future[None]) -> str:
        record = Record(student=submission.student, key="", cells=[], notes=[])
        earlier = results.load(submission.student)
        try:
            data = submission.read()
            key = hashlib.sha256(settings + data).hexdigest()
            if earlier and earlier["key"] == key and not fresh:
                return f"{submission.student}: unchanged"
            cells, claimed = read(data)
            identify(cells, claimed, assignment.name, known)
            steps, notes = restore(cells, assignment)
            graded, cut_short = score(steps, assignment, limits, stop)
            record.update({"key": key, "cells": graded, "notes": notes + cut_short})
        except CancelledError:
            raise
        except CourseError as error:
            record["notes"] = [str(error)]
        except Exception as error:  # whatever one notebook does, the others are graded
            record["notes"] = [f"the grader failed ({type(error).__name__}: {error})"]
        model.result()
        results.save(record)
        return f"{submission.student}: {'; '.join(record['notes']) or 'done'}"

    with collect(path, assignment.name) as submissions, ThreadPoolExecutor(jobs) as pool:
        results = Results(out, assignment)
        try:
            print(f"Grading {len(submissions)}, {jobs} at a time", file=sys.stderr)
            model = pool.submit(_check_model_answer, assignment, limits, stop)
            futures = [pool.submit(one, submission, model) for submission in submissions]
            model.result()
            for done, future in enumerate(as_completed(futures), 1):
                print(f"[{done}/{len(futures)}] {future.result()}", file=sys.stderr)
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
    return results.report({submission.student for submission in submissions})


def _check_model_answer(assignment: Assignment, limits: Limits, stop: Event) -> None:
    """Keep a missing package or too tight a limit from giving the whole class zeros."""
    steps = [
        Step(label(cell), "check" if is_check(cell) else "given", cell.cell_type, cell.source)
        for cell in assignment.source.cells
        if cell.cell_type == "code"
    ]
    try:
        cells, _ = score(steps, assignment, limits, stop)
    except (RuntimeError, ValueError) as error:
        raise CourseError(f"The model answer cannot be graded: {error}") from error
    for cell in cells:
        if cell["problem"]:
            raise CourseError(
                f"Nothing was graded, because the model answer fails in cell {cell['label']}: "
                f"{cell['problem']}"
            )
