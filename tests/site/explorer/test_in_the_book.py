"""Every explorer of the built book, at the ends of its sliders, on a phone and in the bench."""

import pytest
from pytest import approx
from support import NOTEBOOKS

PAGES = [path.stem for path in NOTEBOOKS if "sl.explore(" in path.read_text("utf-8")]

# At every corner of the sliders' ranges, what is outside its plot and any outcome left unnamed.
FAULTS = """root => {
    const {sliders, panels} = root.stagelib.spec, faults = [];
    for (let corner = 0; corner < 2 ** sliders.length; corner++) {
        const values = sliders.map((s, k) => [s.name, corner >> k & 1 ? s.high : s.low]);
        root.stagelib.set(Object.fromEntries(values));
        root.querySelectorAll(".sl-panel").forEach((panel, k) => {
            const kind = panels[k].kind === "Graph" ? "circle" : "circle, .sl-line:not(.sl-faint)";
            for (const node of panel.querySelectorAll(`svg svg > g:last-child :is(${kind})`)) {
                const {x, y, width, height} = node.getBBox();
                const outside = x < 50 || x + width > 332 || y < 4 || y + height > 212;
                if (outside && width + height) faults.push(`${values}: ${panels[k].kind}`);
            }
        });
        const words = root.querySelector(".sl-readouts").innerText;
        if (/Still changing|Stopped/.test(words)) faults.push(`${values}: ${words}`);
    }
    root.querySelector(".sl-head > button").click();
    return faults;
}"""
HEIGHT_IN_USE = """root => root.querySelector(".sl-readouts").getBoundingClientRect().bottom
    - root.querySelector(".sl-panel").getBoundingClientRect().top"""
# What the book's own bar leaves of a screen 760 pixels high.
ROOM = 700


@pytest.mark.parametrize("name", PAGES)
def test_the_explorers_of_a_page(page, site, name):
    page.set_viewport_size({"width": 390, "height": 760})
    page.goto((site / "book" / f"{name}.html").as_uri())
    assert page.content().count("function makeBench") == 1
    ends = {}
    for root in page.locator(".stagelib-explorer").all():
        assert root.evaluate(FAULTS) == [], root.get_attribute("aria-label")
        assert root.evaluate(HEIGHT_IN_USE) < ROOM
        link = root.locator(".sl-tools a").evaluate("link => link.href")
        ends[link] = root.evaluate("root => root.stagelib.run().x.at(-1)")
    for link, end in ends.items():
        page.goto("about:blank")
        page.goto(link)
        assert page.locator(".sl-error").inner_text() == ""
        found = page.locator(".sl-bench").evaluate("root => root.stagelib.run().x.at(-1)")
        assert found == approx(end, rel=1e-3, abs=1e-9)
