"""Grade a class, several submissions at a time."""

import sys
from collections.abc import Iterator, Mapping
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path
from threading import Event

from . import CourseError
from .assignment import Assignment, is_check, label
from .collect import Attempt, Submission, decoding_advice
from .kernel import Limits
from .records import FORMAT, Record, digest
from .restore import Step, signatures
from .results import Results
from .roster import enrol, fingerprint
from .score import score


class Grader:
    def __init__(self, assignment: Assignment, out: Path, limits: Limits, fresh: bool) -> None:
        self.assignment, self.limits, self.fresh = assignment, limits, fresh
        self.results = Results(out, assignment)
        self.known = signatures(assignment.path.parent.parent)
        self.settings = f"{FORMAT} {digest(assignment.path.read_bytes())} {limits}"
        self.settings += " confined" if limits.sandbox else ""
        self.stop = Event()

    def grade(self, submissions: list[Submission], jobs: int, told: Mapping[str, str]) -> list[str]:
        """Grade the submissions into the results, and return closing messages."""
        students = enrol(submissions, self.results, self._fingerprints, told)
        with ThreadPoolExecutor(jobs) as pool:
            try:
                model = pool.submit(_check_model_answer, self.assignment, self.limits, self.stop)
                futures = [
                    pool.submit(self._one, submission, student, model)
                    for submission, student in zip(submissions, students, strict=True)
                ]
                model.result()
                for done, future in enumerate(as_completed(futures), 1):
                    print(f"[{done}/{len(futures)}] {future.result()}", file=sys.stderr)
            finally:
                self.stop.set()
                pool.shutdown(cancel_futures=True)
        return [*decoding_advice(submissions), *self.results.report(set(students))]

    def _fingerprints(self, submission: Submission) -> Iterator[str]:
        for attempt in submission.attempts.values():
            with suppress(CourseError):
                steps = attempt.work(self.assignment, self.known).steps
                yield fingerprint([step.text for step in steps if step.role == "answer"])

    def _one(self, submission: Submission, student: str, model: Future[None]) -> str:
        record = self.results.records.load(student)
        ran = self._latest(submission, record)
        model.result()
        self.results.records.save(record)
        notes = "; ".join([*record.remarks, *record.notes])
        return (
            f"{student}: {notes or 'done'}" if ran or not record.cells else f"{student}: unchanged"
        )

    def _latest(self, submission: Submission, record: Record) -> bool:
        """Put the latest attempt that can be graded into the record. Tell whether one was run.

        A grade is never replaced by an earlier attempt's, nor by a file that cannot be graded.
        """
        # Beside dated attempts, what has no date is Canvas's text or link.
        attempts: dict[float, Attempt] = {at: a for at, a in submission.attempts.items() if at}
        if not attempts:  # by itself, it follows what was graded, and comes before any later one
            attempts = {record.attempt and int(record.attempt) + 0.5: submission.attempts[0]}
        record.attempts = dict.fromkeys(map(str, attempts), "") | record.attempts
        if not record.cells:
            record.notes, record.late = [], attempts[max(attempts)].late
        for at, attempt in sorted(attempts.items(), reverse=True):
            if record.cells and at < record.attempt:
                break
            try:
                work = attempt.work(self.assignment, self.known)
                key = digest(f"{self.settings} {work.digest}".encode())
                if ran := self.fresh or key != record.key:
                    record.cells, notes = score(work.steps, self.assignment, self.limits, self.stop)
                    record.key, record.notes = key, work.notes + notes
                record.late = attempt.late or record.late and at == record.attempt
                record.attempt, record.attempts[str(at)] = at, ""
                return ran
            except CancelledError:
                raise
            except CourseError as error:
                record.attempts[str(at)] = str(error)
            except Exception as error:  # whatever one notebook does, the others are graded
                record.attempts[str(at)] = f"the grader failed ({type(error).__name__}: {error})"
        return False


def _check_model_answer(assignment: Assignment, limits: Limits, stop: Event) -> None:
    """Keep a missing package or too tight a limit from giving the whole class zeros."""
    visible = {label(cell): cell.source for cell in assignment.released.cells}
    steps = [
        Step(label(cell), "check", "code", visible[label(cell)])
        if is_check(cell)
        else Step(label(cell), "given", "code", cell.source)
        for cell in assignment.source.cells
        if cell.cell_type == "code"
    ]
    try:
        cells, _ = score(steps, assignment, limits, stop)
    except (RuntimeError, ValueError) as error:
        advice = "\nIf the sandbox is at fault, see --no-confine." * bool(limits.sandbox)
        raise CourseError(f"The model answer cannot be graded: {error}{advice}") from error
    for cell in cells:
        if cell["problem"]:
            raise CourseError(
                f"Nothing was graded, because the model answer fails in cell {cell['label']}: "
                f"{cell['problem']}"
            )
