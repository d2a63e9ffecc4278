"""The scripts and the style as HTML. The scripts are joined into one scope, with no build step."""

import html
import json
import re
import tomllib
from importlib.resources import files
from typing import Any

from sympy.core.alphabets import greeks

from .. import palette
from ..model import Model
from .spec import CURVE_COLOURS, typeset

_STAGE_COLOURS = 6

_NUMERICS = ["limits", "system", "linear", "steps", "integrate", "steady", "periods", "outcome"]
_DRAWING = ["elements", "axes", "chart", "phase", "panels", "readouts", "sliders", "explorer"]
_READING = ["algebra", "wording", "parser", "generate", "lines", "view", "python"]
_PAGE = ["links", "tools", "editor", "bench", "address", "mount"]


def _read(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def _code(*names: str) -> str:
    """Join files, without the comments and indents that every saved notebook would carry."""
    return re.sub(r"(?ms)^\s*(?://[^\n]*\n|/\*.*?\*/\n)|^\s+", "", "".join(map(_read, names)))


def _json(value: Any) -> str:
    # With "<" escaped, no label can close the script element.
    return json.dumps(value).replace("<", "\\u003c")


def _constants() -> str:
    """Return what the bench takes from Python: its colours, its letters and its menu."""
    stages = Model({f"x{i}": 0 for i in range(_STAGE_COLOURS)})
    constants = {
        "PALETTE": {
            "lone": palette.ADULT,
            "stages": list(palette.stage_colours(stages).values()),
            "others": CURVE_COLOURS,
        },
        "GREEK": {name: typeset(name)[0] for word in greeks for name in (word, word.title())},
        "EXAMPLES": tomllib.loads(_read("examples.toml")),
    }
    return "".join(f"const {name} = {_json(value)};\n" for name, value in constants.items())


SCRIPT = _constants() + _code(*(f"{name}.js" for name in _NUMERICS + _DRAWING + _READING + _PAGE))
WIDGET_SCRIPT = SCRIPT + _code("remember.js", "widget.js")
STYLE = _code("explorer.css", "bench.css")

# What every explorer needs. One copy serves all those that follow it on a page.
LIBRARY = (
    f"<style>{STYLE}</style>"
    f"<script>window.stagelibExplorer = (() => {{\n{SCRIPT}\n"
    "return { mount, mountBench };\n})();</script>"
)


def fragment(entry: str, fallback: str, *arguments: Any) -> str:
    """Return HTML that shows `fallback` until the script's function `entry` takes it over."""
    listed = "".join(f", {_json(argument)}" for argument in arguments)
    return (
        f'{LIBRARY}<div class="stagelib-explorer">{html.escape(fallback)}</div><script>'
        f"stagelibExplorer.{entry}(document.currentScript.previousElementSibling{listed});</script>"
    )
