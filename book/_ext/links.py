"""Links that are written once, to work both in JupyterLab and on the site."""

import re

from address import ARCHIVE, KIT, assignment_file
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

_ASSIGNMENT = re.compile(r"exercises/release/[\w-]+/([\w-]+)\.ipynb$")


def reach_labels(app: Sphinx, tree: nodes.document) -> None:
    """Let ``[words](page.ipynb#label)`` name any label, and not only a heading."""
    for link in tree.findall(addnodes.pending_xref):
        if link["refdomain"] == "doc" and link.get("reftargetid"):
            link["refdomain"], link["reftarget"] = None, link["reftargetid"]


def _download(page: str, path: str, *words: nodes.Node) -> list[nodes.Node]:
    start = (
        f'<a class="reference download" download href="{relative_uri(page, path)}">'
    )
    return [
        nodes.raw("", start, format="html"),
        *words,
        nodes.raw("", "</a>", format="html"),
    ]


def point_at_the_kit(app: Sphinx, tree: nodes.document, page: str) -> None:
    """Link the archive wherever it is named, and each assignment's published copy."""
    for name in list(tree.findall(nodes.literal)):
        if name.astext() == ARCHIVE and not isinstance(
            name.parent, nodes.reference
        ):
            name.parent.replace(name, _download(page, ARCHIVE, name.deepcopy()))
    for link in list(tree.findall(addnodes.download_reference)):
        if found := _ASSIGNMENT.search(link["reftarget"]):
            path = f"{KIT}/{assignment_file(found[1])}"
            link.parent.replace(
                link, _download(page, path, nodes.Text(link.astext()))
            )


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", reach_labels)
    app.connect("doctree-resolved", point_at_the_kit)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
