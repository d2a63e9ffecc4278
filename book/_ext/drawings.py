"""Put under a page's title the drawing of the same name, if there is one.

It goes into the page itself, and not into an image, so that it takes the theme's colours.
"""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

DRAWINGS = Path(__file__).parents[1] / "_static" / "drawings"


def add_drawing(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    path = DRAWINGS / f"{Path(page).name}.svg"
    if tree is not None and path.is_file():
        drawing = f'<div class="chapter-drawing">{path.read_text("utf-8")}</div>'
        context["body"] = context["body"].replace("</h1>", f"</h1>{drawing}", 1)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", add_drawing)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
