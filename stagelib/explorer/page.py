"""The scripts and the style as HTML. The scripts are joined into one scope, with no build step."""

import html
import json
from importlib.resources import files
from typing import Any

_NUMERICS = ["limits", "system", "linear", "steps", "integrate", "steady", "outcome"]
_DRAWING = ["elements", "axes", "chart", "phase", "panels", "readouts", "sliders", "explorer"]
_PAGE = ["links", "tools", "mount"]


def _read(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


SCRIPT = "\n".join(_read(f"{name}.js") for name in [*_NUMERICS, *_DRAWING, *_PAGE])
WIDGET_SCRIPT = "\n".join([SCRIPT, _read("remember.js"), _read("widget.js")])
STYLE = _read("explorer.css")

# What every explorer needs. One copy serves all those that follow it on a page.
LIBRARY = (
    f"<style>{STYLE}</style>"
    f"<script>window.stagelibExplorer = (() => {{\n{SCRIPT}\n"
    "return { mount };\n})();</script>"
)


def fragment(entry: str, fallback: str, *arguments: Any) -> str:
    """Return HTML that shows `fallback` until the script's function `entry` takes it over."""
    # With "<" escaped, no label can close the script element.
    listed = "".join(", " + json.dumps(a).replace("<", "\\u003c") for a in arguments)
    return (
        f'{LIBRARY}<div class="stagelib-explorer">{html.escape(fallback)}</div><script>'
        f"stagelibExplorer.{entry}(document.currentScript.previousElementSibling{listed});</script>"
    )
