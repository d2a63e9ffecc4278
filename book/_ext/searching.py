"""Search: the words that a reader may type for ours, and snippets with typeset maths."""

import json
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from weight import add_maths

# What a reader types, and the book's words for it.
OTHER_NAMES = {
    "MSY": ["maximum sustainable yield"],
    "MEY": ["maximum economic yield"],
    "OSY": ["optimal equilibrium", "optimal steady state"],
    "CPUE": ["catch per unit"],
    "HCR": ["harvest rule", "control rule"],
    "TAC": ["quota"],
    "MPA": ["marine reserve"],
    "NPV": ["present value"],
    "PMP": ["maximum principle"],
    "MRAP": ["rapid approach"],
    "ODE": ["differential equation"],
    "R0": ["reproduction number"],
    "costate": ["shadow price", "adjoint"],
    "Liapunov": ["lyapunov"],
    "maximize": ["maximis"],
    "optimize": ["optimis"],
    "linearize": ["linearis"],
    "behavior": ["behaviour"],
}


def add_other_names(app: Sphinx, tree: nodes.document) -> None:
    text = " ".join(tree.astext().lower().split())
    names = [n for n, ours in OTHER_NAMES.items() if any(w in text for w in ours)]
    if names:
        tree += nodes.meta(name="keywords", content=", ".join(names))


def prepare_results(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    if page == "search" and isinstance(app.builder, StandaloneHTMLBuilder):
        add_maths(app.builder)
        app.builder.add_js_file(
            "", body=f"const OTHER_NAMES = {json.dumps(OTHER_NAMES)};"
        )
        app.builder.add_js_file("snippets.js", defer="defer")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", add_other_names)
    app.connect("html-page-context", prepare_results)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
