"""The command line."""

import argparse
import math
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from . import CourseError
from .kernel import Limits

EXERCISES = Path(__file__).resolve().parent.parent


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def count(text: str) -> int:
    return int(positive(str(int(text))))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description="Release the assignments, and grade a class.")
    commands = parser.add_subparsers(dest="command", required=True)
    release = commands.add_parser("release", help="write the students' notebooks")
    release.add_argument("names", nargs="*", metavar="ASSIGNMENT", help="default: all")
    release.add_argument(
        "--out", type=Path, default=EXERCISES / "release", help="default: exercises/release"
    )
    grade = commands.add_parser("grade", help="run students' code, with no sandbox, and score it")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    grade.add_argument("name", metavar="ASSIGNMENT")
    grade.add_argument("submissions", type=Path, metavar="SUBMISSIONS", help="a folder or a zip")
    grade.add_argument("--out", type=Path, required=True, metavar="RESULTS", help="a folder")
    for option, kind, default, meaning in (
        ("--jobs", count, cores or 1, "submissions at a time"),
        ("--timeout", positive, Limits.seconds, "seconds for a cell"),
        ("--memory", positive, Limits.megabytes, "megabytes for a submission"),
    ):
        grade.add_argument(option, type=kind, default=default, help=f"{meaning} (%(default)s)")
    grade.add_argument("--fresh", action="store_true", help="run unchanged submissions again")
    for command in (release, grade):
        command.add_argument(
            "--source", type=Path, default=EXERCISES / "source", help="default: exercises/source"
        )
    return parser


def _run(options: argparse.Namespace) -> list[str]:
    # nbgrader takes seconds to import, which --help need not wait for.
    from .assignment import Assignment, names
    from .grade import grade

    if options.command == "release":
        chosen = [
            Assignment.load(options.source, n) for n in options.names or names(options.source)
        ]
        return [f"Wrote {assignment.release(options.out)}" for assignment in chosen]
    assignment = Assignment.load(options.source, options.name)
    limits = Limits(float(options.timeout), float(options.memory))
    return grade(assignment, options.submissions, options.out, limits, options.jobs, options.fresh)


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        print(*_run(_parser().parse_args(arguments)), sep="\n")
    except (CourseError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted. Run the same command to carry on.", file=sys.stderr)
        return 130
    return 0
