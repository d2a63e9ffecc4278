"""What a page sends, and how soon its first screen can be read on a slow line.

The baseline is the same page as the theme and MathJax send it when left to themselves.
"""

import re
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "book" / "_tools"))
from chromium import launch  # noqa: E402
from serving import kilobytes_sent, serving  # noqa: E402

SITE = ROOT / "_build" / "html"
TIMED_PAGE = "book/wang-wang.html"
# 1.6 Mbit/s, in bytes a second, and a round trip in milliseconds.
SLOW_LINE = {"downloadThroughput": 200_000, "uploadThroughput": 94_000, "latency": 150}
REPEATS = 3
PATIENCE = 120_000  # milliseconds

# The moment at which the first formula is typeset, and the fonts that it needs have come.
READABLE = """() => document.querySelector("article mjx-math")?.offsetWidth
    && [...document.fonts].some(font => /MJX/.test(font.family) && font.status === "loaded")
    && ![...document.fonts].some(font => /MJX/.test(font.family) && font.status === "loading")
    && performance.now()"""
STOCK_SCRIPTS = """<script defer src="../_static/scripts/fontawesome.js"></script>
<script src="../_static/searchtools.js"></script>
<script src="../_static/language_data.js"></script><script src="../searchindex.js"></script>"""


def as_the_theme_sends(html: str) -> str:
    html = re.sub(r'<link rel="preload"[^>]*mathjax[^>]*>|"loader": \{.*?\}, ', "", html)
    html = html.replace("mathjax/startup.js", "mathjax/tex-chtml.js")
    html = html.replace("lean-theme.css", "pydata-sphinx-theme.css")
    return html.replace("<script src=", f"{STOCK_SCRIPTS}<script src=", 1)


def weight(browser: Browser, address: str) -> float:
    with browser.new_context() as context:
        page = context.new_page()
        page.set_default_timeout(PATIENCE)
        page.goto(address)
        return kilobytes_sent(page)


def first_screen(browser: Browser, address: str) -> float:
    """Return the seconds until a phone with an empty cache shows the page's maths."""
    with browser.new_context(viewport={"width": 390, "height": 760}) as context:
        page = context.new_page()
        session = context.new_cdp_session(page)
        session.send("Network.enable")
        session.send("Network.emulateNetworkConditions", {"offline": False, **SLOW_LINE})
        page.goto(address, wait_until="commit")
        return float(page.wait_for_function(READABLE, timeout=PATIENCE).json_value()) / 1000


def measure() -> list[tuple[str, str, str]]:
    if not (SITE / TIMED_PAGE).is_file():
        raise SystemExit("The book is not built: run 'make book'.")
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        site = shutil.copytree(SITE, Path(scratch, "site"))
        pages = [path.relative_to(site).as_posix() for path in site.glob("book/*.html")]
        stock = "book/stock.html"
        html = as_the_theme_sends((site / TIMED_PAGE).read_text("utf-8"))
        (site / stock).write_text(html, "utf-8")
        browser = launch(playwright)
        with serving(site) as address:
            sent = {page: weight(browser, address + page) for page in [*pages, stock]}
            before, after = (
                statistics.median(first_screen(browser, address + page) for _ in range(REPEATS))
                for page in (stock, TIMED_PAGE)
            )
    heaviest, ours = max(pages, key=sent.__getitem__), sent[TIMED_PAGE]
    return [
        ("Wang & Wang, as the theme sends it", f"{sent[stock]:.0f} kB", ""),
        ("Wang & Wang", f"{ours:.0f} kB", f"{ours / sent[stock]:.2f}"),
        (f"heaviest page, {Path(heaviest).stem}", f"{sent[heaviest]:.0f} kB", ""),
        ("first screen at 1.6 Mbit/s, as the theme sends it", f"{before:.1f} s", ""),
        ("first screen at 1.6 Mbit/s", f"{after:.1f} s", f"{after / before:.2f}"),
    ]
