"""The buttons that download and launch the reader's edition of a page."""

from pathlib import PurePosixPath
from typing import Any

from address import ARCHIVE, KIT, Address, published
from sphinx.application import Sphinx
from sphinx.config import Config

Button = dict[str, Any]


def configure(app: Sphinx, config: Config) -> None:
    """Switch off the theme's launch buttons, which would open the authors' copies."""
    address = published()
    config.html_theme_options.update(
        repository_url=address.repository if address else "",
        repository_branch="main",
        use_repository_button=address is not None,
        launch_buttons={},
    )


def _link(text: str, tooltip: str, icon: str, url: str, label: str) -> Button:
    return {
        "type": "link",
        "text": text,
        "tooltip": tooltip,
        "icon": icon,
        "url": url,
        "label": label,
    }


def launch_menu(address: Address, notebook: str) -> Button:
    services = {
        "Binder": ("logo_binder.svg", address.binder(notebook)),
        "Colab": ("logo_colab.png", address.colab(notebook)),
    }
    return {
        "type": "group",
        "tooltip": "Run this page as a notebook",
        "icon": "fas fa-rocket",
        "label": "launch-buttons",
        "buttons": [
            _link(name, f"Run on {name}", f"_static/images/{logo}", url, "launch")
            for name, (logo, url) in services.items()
        ],
    }


def add_buttons(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    header = context["header_buttons"]
    menu = next((b for b in header if b.get("label") == "download-buttons"), None)
    if menu is None:
        return
    downloads, pathto = menu["buttons"], context["pathto"]
    if context["page_source_suffix"] == ".ipynb":
        notebook = f"{PurePosixPath(page).name}.ipynb"
        downloads[0].update(
            url=pathto(f"{KIT}/{notebook}", 1),
            tooltip="Download this page as a notebook",
        )
        if address := published():
            header.insert(0, launch_menu(address, notebook))
    tooltip, url = "Download all the notebooks", pathto(ARCHIVE, 1)
    downloads.insert(
        1, _link(".zip", tooltip, "fas fa-file-zipper", url, "download-kit-button")
    )


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", configure)
    app.connect("html-page-context", add_buttons, priority=600)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
