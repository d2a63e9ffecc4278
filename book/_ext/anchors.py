"""Keep the anchors of released pages working, however their headings are rewritten.

`anchors.json` lists each released page's anchors in order. One that has gone is given to
the element that "moved" names for it, or else to the section that stands in its place.
"""

import json
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx

RELEASED = json.loads(Path(__file__).with_suffix(".json").read_text("utf-8"))


def _is_headed(node: nodes.Element) -> bool:
    return isinstance(node, nodes.section) and isinstance(
        node.next_node(), nodes.title
    )


def successor(
    elements: list[nodes.Element], old: list[str], lost: str
) -> nodes.Element:
    """Return the section that stands where a lost anchor stood.

    That is a new section between the anchor's surviving neighbours, if there is one,
    and otherwise the section of the neighbour before it.
    """
    places = {name: i for i, node in enumerate(elements) for name in node["ids"]}
    index = old.index(lost)
    start = next((places[n] for n in reversed(old[:index]) if n in places), 0)
    end = next((places[n] for n in old[index:] if places.get(n, -1) > start), None)
    for node in filter(_is_headed, elements[start:end]):
        if set(node["ids"]).isdisjoint(old):
            return node
    return next(filter(_is_headed, [*elements[start::-1], *elements]))


def restore(app: Sphinx, tree: nodes.document, page: str) -> None:
    old, moved = RELEASED["anchors"].get(page, []), RELEASED["moved"].get(page, {})
    elements = [node for node in tree.findall(nodes.Element) if node["ids"]]
    holders = {name: node for node in elements for name in node["ids"]}
    for name in old:
        if name not in holders:
            holder = holders.get(moved.get(name)) or successor(elements, old, name)
            holder["ids"].append(name)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-resolved", restore, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
