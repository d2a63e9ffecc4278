"""Small repairs to what the theme and the extensions put on each page."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

_THEBE_SETTINGS = re.compile(
    r'<script( type="text/x-thebe-config">|>kernelName = ).*?</script>', re.DOTALL
)
_PUNCTUATED = re.compile(r'<span class="math [^>]*>[^<]*</span>[,.;:?)]+')
_EQUATION_NUMBER = re.compile(r'(<span class="eqno">)\((.*?)\)')


def drop_thebe(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Remove Thebe, which the book does not use, and whose script is declared twice."""

    def wanted(asset: Any) -> bool:
        return "thebe" not in f"{asset.filename} {asset.attributes}".lower()

    for kind in ("script_files", "css_files"):
        context[kind][:] = filter(wanted, context[kind])


def mend_body(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Drop Thebe's settings, and number equations in square brackets.

    The papers number theirs by section, so our (4.6) could be taken for one of theirs.
    """
    if "body" in context:
        body = _THEBE_SETTINGS.sub("", context["body"])
        context["body"] = _EQUATION_NUMBER.sub(r"\1[\2]", body)


def hold_punctuation(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Keep a comma or a stop on the line of the formula that it follows."""
    if "body" in context:
        held = r'<span class="text-nowrap">\g<0></span>'
        context["body"] = _PUNCTUATED.sub(held, context["body"])


def register_labels(app: Sphinx, tree: nodes.document) -> None:
    """Make the labels of theorems ordinary ones, so that a Markdown link can reach them."""
    labels = app.env.get_domain("std")
    for label, entry in getattr(app.env, "proof_list", {}).items():
        if entry["docname"] == app.env.docname:
            labels.data["anonlabels"][label] = app.env.docname, label


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", drop_thebe, priority=900)
    app.connect("html-page-context", mend_body, priority=400)
    app.connect("html-page-context", hold_punctuation)
    app.connect("doctree-read", register_labels)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
