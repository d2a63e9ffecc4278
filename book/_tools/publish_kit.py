"""Push the built kit to a branch of its own, from which Binder and Colab launch.

Usage, in the repository: python book/_tools/publish_kit.py [REMOTE]   (by default, origin)

The branch is one commit with no parent, and is replaced each time. The working tree, the
index and the local branches are left as they are.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "_ext"))
from address import ARCHIVE, BRANCH, KIT

SUBJECT = "Publish the reader's notebooks"
AUTHOR = ["-c", "user.name=The book's build", "-c", "user.email=build@book.invalid"]


def git(*arguments: str, **variables: str) -> str:
    done = subprocess.run(
        ["git", *arguments],
        env=os.environ | variables,
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise SystemExit(f"git failed: {done.stderr}")
    return done.stdout.strip()


def publish(site: Path, remote: str) -> None:
    # The archive is written last, so without it the folder may be half made.
    if not (site / ARCHIVE).is_file():
        raise SystemExit("The kit is not built: run 'make book'.")
    branch = f"refs/heads/{BRANCH}"
    if git("ls-remote", remote, branch):
        git("fetch", remote, branch)
        if git("log", "-1", "--format=%s", "FETCH_HEAD") != SUBJECT:
            raise SystemExit(
                f"The branch '{BRANCH}' holds other work, which would be lost. "
                "Rename it, and publish again."
            )
    repository = git("rev-parse", "--absolute-git-dir")
    with tempfile.TemporaryDirectory() as scratch:
        inside = ["-C", str(site / KIT), f"--git-dir={repository}", "--work-tree=."]
        git(*inside, "add", "--force", ".", GIT_INDEX_FILE=f"{scratch}/index")
        tree = git(*inside, "write-tree", GIT_INDEX_FILE=f"{scratch}/index")
    commit = git(*AUTHOR, "commit-tree", "-m", SUBJECT, tree)
    git("push", "--force", remote, f"{commit}:{branch}")
    print(f"Published the kit to the branch '{BRANCH}' of {remote}.")


if __name__ == "__main__":
    publish(Path("_build", "html"), sys.argv[1] if sys.argv[1:] else "origin")
