"""Where the book is published, and the addresses that follow from that."""

import os
import re
from dataclasses import dataclass

from sphinx.errors import ConfigError

# The branch that holds the kit and nothing else.
BRANCH = "notebooks"
# The kit's folder in the site, and the name of its archive.
KIT = "notebooks"
ARCHIVE = f"{KIT}.zip"


@dataclass(frozen=True)
class Address:
    """A repository on GitHub."""

    owner: str
    name: str

    @classmethod
    def parse(cls, text: str) -> "Address":
        text = text.removesuffix("/").removesuffix(".git")
        if not (
            found := re.fullmatch(r"https://github\.com/([\w.-]+)/([\w.-]+)", text)
        ):
            raise ConfigError(
                f"BOOK_REPOSITORY must be https://github.com/OWNER/NAME, not {text!r}."
            )
        return cls(*found.groups())

    @property
    def repository(self) -> str:
        return f"https://github.com/{self.owner}/{self.name}"

    def site(self, path: str) -> str:
        """Return the address of a file of the site, on GitHub Pages."""
        host = f"{self.owner.lower()}.github.io"
        folder = "" if self.name.lower() == host else f"{self.name}/"
        return f"https://{host}/{folder}{path}"

    def raw(self, path: str) -> str:
        """Return the address from which a file of the kit can be fetched."""
        host = "raw.githubusercontent.com"
        return f"https://{host}/{self.owner}/{self.name}/{BRANCH}/{path}"

    def binder(self, path: str) -> str:
        launch = f"https://mybinder.org/v2/gh/{self.owner}/{self.name}/{BRANCH}"
        return f"{launch}?urlpath=lab/tree/{path}"

    def colab(self, path: str) -> str:
        launch = (
            f"https://colab.research.google.com/github/{self.owner}/{self.name}"
        )
        return f"{launch}/blob/{BRANCH}/{path}"


def published() -> Address | None:
    """Return the address in BOOK_REPOSITORY, if there is one."""
    text = os.environ.get("BOOK_REPOSITORY", "")
    return Address.parse(text) if text else None


def assignment_file(name: str) -> str:
    """Return an assignment's path in the kit, which no chapter's can be taken for."""
    return f"assignments/{name}-assignment.ipynb"
