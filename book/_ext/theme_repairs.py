"""Small repairs to what the theme and the extensions put on each page."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx


def drop_thebe(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Remove Thebe, which the book does not use, and whose script is declared twice."""

    def wanted(asset: Any) -> bool:
        return "thebe" not in f"{asset.filename} {asset.attributes}".lower()

    for kind in ("script_files", "css_files"):
        context[kind][:] = filter(wanted, context[kind])


def register_labels(app: Sphinx, tree: nodes.document) -> None:
    """Make the labels of theorems ordinary ones, so that a Markdown link can reach them."""
    labels = app.env.get_domain("std")
    for label, entry in getattr(app.env, "proof_list", {}).items():
        if entry["docname"] == app.env.docname:
            labels.data["anonlabels"][label] = app.env.docname, label


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", drop_thebe, priority=900)
    app.connect("doctree-read", register_labels)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
