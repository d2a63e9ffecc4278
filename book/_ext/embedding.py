"""The bench's directive, and what a page with explorers needs: their script once, and the bench."""

import html
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from stagelib.explorer.page import LIBRARY, fragment

BENCH = "book/bench"
# The bench's three plots need the page's whole width. The rule goes only on the bench's page:
# choosing that page by :has() would make every redraw of every explorer search the article.
WIDE = "<style>.bd-main .bd-content .bd-article-container { max-width: none !important; }</style>"
# On a phone, the theme's floating button would cover an explorer's read-outs.
ROOM = """<style>
@media (max-width: 600px) { #pst-back-to-top { display: none !important; } }
</style>"""


class Bench(SphinxDirective):
    """Put the bench here."""

    def run(self) -> list[nodes.Node]:
        bench = fragment("mountBench", "The bench needs JavaScript.")
        return [nodes.raw("", WIDE + bench, format="html")]


def share_script(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    before, library, after = context.get("body", "").partition(LIBRARY)
    if library:
        context["body"] = before + ROOM + library + after.replace(LIBRARY, "")
    if library and BENCH in app.env.found_docs:
        address = html.escape(context["pathto"](BENCH))
        context["metatags"] += f'<link rel="stagelib-bench" href="{address}">'


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("bench", Bench)
    app.connect("html-page-context", share_script, priority=500)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
