"""What the tests of the explorer and the bench share."""

import pytest


@pytest.fixture(scope="module")
def tab(browser):
    """One tab for a whole module, since opening one takes longer than most of these tests."""
    context = browser.new_context(has_touch=True, offline=True)
    tab = context.new_page()
    tab.faults = []
    tab.on("pageerror", lambda error: tab.faults.append(f"script error: {error}"))
    tab.on("request", lambda r: r.url.startswith("http") and tab.faults.append(r.url))
    yield tab
    context.close()


@pytest.fixture
def page(tab):
    """The tab. Any script error, or any request to a network, fails the test."""
    tab.faults.clear()
    tab.set_viewport_size({"width": 1300, "height": 900})
    yield tab
    assert not tab.faults


@pytest.fixture
def show(page, tmp_path):
    """Open explorers in a bare page on disk, and return their roots."""

    def show(*explorers):
        path = tmp_path / "page.html"
        body = "".join(e.to_html() for e in explorers)
        path.write_text(f"<!doctype html><meta charset=utf-8>{body}", "utf-8")
        page.goto(path.as_uri())
        return page.locator(".stagelib-explorer")

    return show
