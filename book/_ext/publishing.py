"""The buttons that need the repository's address, which comes from BOOK_REPOSITORY."""

import os
import re
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError


def theme_options(address: str) -> dict[str, Any]:
    """Return the theme's options for a repository; with no address, there is no button."""
    if not address:
        return {
            "repository_url": "",
            "launch_buttons": {},
            "use_repository_button": False,
        }
    address = address.removesuffix("/").removesuffix(".git")
    if not re.fullmatch(r"https://github\.com/[\w.-]+/[\w.-]+", address):
        raise ConfigError(
            f"BOOK_REPOSITORY must be https://github.com/OWNER/NAME, not {address!r}."
        )
    return {
        "repository_url": address,
        "repository_branch": "main",
        "use_repository_button": True,
        "launch_buttons": {
            "binderhub_url": "https://mybinder.org",
            "notebook_interface": "jupyterlab",
        },
    }


def configure(app: Sphinx, config: Config) -> None:
    config.html_theme_options.update(
        theme_options(os.environ.get("BOOK_REPOSITORY", ""))
    )


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", configure)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
