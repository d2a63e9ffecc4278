"""Give Sphinx each notebook with its outputs, from the cache or from a new run.

Sphinx reads the pages that are ready while the others are still running.
"""

from concurrent.futures import Future
from contextlib import ExitStack
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from runner import NotebookError, running
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError
from weight import lean_svg

_runs: dict[str, Future[NotebookNode]] = {}
_pool = ExitStack()


def executed(name: str) -> NotebookNode | None:
    """Return the notebook behind a page, with its outputs, if the page has one."""
    return _runs[name].result() if name in _runs else None


def every_page(app: Sphinx, env: BuildEnvironment, *changes: set[str]) -> set[str]:
    """Read every page again: Sphinx cannot know when an output or a number is stale."""
    return env.found_docs


def start(app: Sphinx, env: BuildEnvironment, names: list[str]) -> None:
    paths = {Path(env.doc2path(name)): name for name in names}
    notebooks = [path for path in paths if path.suffix == ".ipynb"]
    runs = _pool.enter_context(running(notebooks, app.outdir.parent / "executed"))
    _runs.clear()
    _runs.update({paths[path]: run for path, run in runs.items()})
    names[:] = [*(name for name in names if name not in _runs), *_runs]


def supply(app: Sphinx, name: str, source: list[str]) -> None:
    try:
        notebook = executed(name)
    except NotebookError as error:
        raise SphinxError(str(error)) from None
    if notebook is not None:
        for cell in notebook.cells:
            for data in (
                output.get("data", {}) for output in cell.get("outputs", [])
            ):
                if "image/svg+xml" in data:
                    data["image/svg+xml"] = lean_svg(data["image/svg+xml"])
        source[0] = nbformat.writes(notebook)


def stop(app: Sphinx, error: Exception | None) -> None:
    _pool.close()


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("env-get-outdated", every_page)
    app.connect("env-before-read-docs", start)
    app.connect("source-read", supply, priority=100)
    app.connect("build-finished", stop)
    return {"parallel_read_safe": False, "parallel_write_safe": True}
