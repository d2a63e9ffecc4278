"""Finding a browser, for the PDF, the tests and the benchmarks."""

import os
import shutil

from playwright.sync_api import Browser, Error, Playwright

UNFOLD = """() => {
    for (const e of document.querySelectorAll("article *")) {
        e.classList.remove("toggle-hidden");
        if (e.matches("details")) e.open = true;
    }
    // Unfolded text fades in, and must not be printed or measured half way.
    document.getAnimations().forEach((animation) => animation.finish());
}"""


def launch(playwright: Playwright) -> Browser:
    """Start the browser named by CHROMIUM, one on the path, or else Playwright's own."""
    names = [
        os.environ.get("CHROMIUM", ""),
        "chromium",
        "google-chrome",
        "chromium-browser",
    ]
    try:
        return playwright.chromium.launch(
            executable_path=next(filter(None, map(shutil.which, names)), None)
        )
    except Error as error:
        raise RuntimeError(
            "No browser: install Chromium or Chrome, set CHROMIUM to the path of one, or run "
            "'.venv/bin/playwright install chromium'."
        ) from error
