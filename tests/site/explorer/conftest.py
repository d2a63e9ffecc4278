"""What the tests of the explorer and the bench share."""

import pytest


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
