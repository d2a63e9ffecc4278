"""Print the built site as one PDF, with bookmarks, unfolded proofs and stills of the explorers.

Printing from a browser keeps the explorers, and needs no TeX.
"""

import io
from pathlib import Path

from chromium import UNFOLD, launch
from playwright.sync_api import Page, sync_playwright
from pypdf import PdfWriter

ROOT = Path(__file__).resolve().parents[2]
SITE = ROOT / "_build" / "html"

# A link to a file would hold a path on the machine that made the PDF.
_TIDY = """() => {
    for (const link of document.querySelectorAll("a[href]")) {
        if (link.protocol === "file:" && !link.getAttribute("href").startsWith("#")) {
            link.removeAttribute("href");
        }
    }
    const unwanted = "details.hide, a.headerlink, #jb-print-docs-body";
    document.querySelectorAll(unwanted).forEach(e => e.remove());
}"""

_NUMBERS = """
@page { @bottom-center { content: counter(page); font: 11pt sans-serif; color: #555; } }
@page :first { counter-increment: page %d; }
"""


def print_page(
    page: Page, address: str, first: int = 1
) -> tuple[bytes, str | None]:
    """Return one web page as a PDF numbered from `first`, and the address of the next."""
    page.goto(address)
    page.evaluate("window.MathJax?.startup?.promise")
    following = page.evaluate("document.querySelector('link[rel=next]')?.href")
    page.evaluate(UNFOLD)
    page.evaluate(_TIDY)
    page.add_style_tag(content=_NUMBERS % first)
    page.evaluate("document.fonts.ready")
    margin = "16mm"
    printed = page.pdf(
        format="A4",
        scale=0.82,
        margin={"top": margin, "bottom": margin, "left": margin, "right": margin},
        print_background=True,
        outline=True,
        tagged=True,
    )
    return printed, following


def write(target: Path) -> None:
    """Follow the site from its first page to its last."""
    if not SITE.exists():
        raise SystemExit("The book is not built: run 'make book'.")
    book = PdfWriter()
    address: str | None = (SITE / "book" / "welcome.html").as_uri()
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(color_scheme="light")
        while address:
            printed, address = print_page(page, address, first=len(book.pages) + 1)
            book.append(io.BytesIO(printed))
    book.add_metadata({"/Title": "Harvesting Stage-Structured Populations"})
    book.page_mode = "/UseOutlines"
    book.compress_identical_objects()
    book.write(target)


if __name__ == "__main__":
    write(ROOT / "_build" / "book.pdf")
    print(f"Open {ROOT / '_build' / 'book.pdf'}")
