"""The build, from nothing and after an edit, beside Jupyter Book's own serial one.

All three build a copy of the project, so that its own `_build` is left alone.
"""

import contextlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import nbformat
import psutil
import yaml

ROOT = Path(__file__).resolve().parents[1]
BUILD = ["-c", "from jupyter_book.cli.main import main; main()", "build", ".", "-W", "-n"]
SAMPLE_SECONDS = 0.25


class Cost(NamedTuple):
    seconds: float
    gigabytes: float

    def row(self, work: str, baseline: "Cost") -> tuple[str, str, str]:
        measured = f"{self.seconds:.0f} s, {self.gigabytes:.2f} GB"
        return work, measured, f"{self.seconds / baseline.seconds:.2f}"


def copy_project(target: Path) -> Path:
    shutil.copytree(ROOT, target, ignore=shutil.ignore_patterns(".*", "_build", "__pycache__"))
    return target


def build(project: Path) -> Cost:
    """Build a book, sampling the memory of every process that it starts."""
    began, peak = time.perf_counter(), 0
    variables = os.environ | {"PYTHONPATH": str(project)}
    with tempfile.TemporaryFile("w+") as log:
        process = psutil.Popen(
            [sys.executable, *BUILD],
            cwd=project,
            env=variables,
            stdout=log,
            stderr=subprocess.STDOUT,
        )
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(SAMPLE_SECONDS)
        if process.returncode:
            log.seek(0)
            raise SystemExit(log.read())
    return Cost(time.perf_counter() - began, peak / 1e9)


def build_serially(project: Path) -> Cost:
    """Let Jupyter Book execute the notebooks one after another, and make no edition."""
    path = project / "_config.yml"
    config = yaml.safe_load(path.read_text("utf-8"))
    config["execute"] |= {"execute_notebooks": "force", "timeout": 600}
    for name in ("execution", "edition"):
        del config["sphinx"]["local_extensions"][name]
    path.write_text(yaml.safe_dump(config), "utf-8")
    return build(project)


def edit(path: Path, kind: str) -> None:
    """Add a word to a notebook's first cell of a kind."""
    notebook = nbformat.read(path, as_version=4)
    next(cell for cell in notebook.cells if cell.cell_type == kind).source += "\n\n## edited"
    nbformat.write(notebook, path)


def measure() -> list[tuple[str, str, str]]:
    with tempfile.TemporaryDirectory() as scratch:
        baseline = build_serially(copy_project(Path(scratch, "serial")))
        project = copy_project(Path(scratch, "ours"))
        rows = [
            baseline.row("serial build, with no edition", baseline),
            build(project).row("cold build", baseline),
        ]
        seconds = {
            entry.stem: json.loads(entry.read_text("utf-8"))["seconds"]
            for entry in (project / "_build" / "executed").glob("*.json")
        }
        by_time = sorted(seconds, key=seconds.__getitem__)
        middling, slowest = by_time[len(by_time) // 2], by_time[-1]
        for name, kind in [(slowest, "markdown"), (middling, "code"), (slowest, "code")]:
            edit(project / "book" / f"{name}.ipynb", kind)
            rows.append(build(project).row(f"rebuild after editing {kind} in {name}", baseline))
    return rows
