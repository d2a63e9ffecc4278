"""Confine a kernel with bubblewrap, so that it sees Python, its packages and its own folder."""

import compileall
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

ISOLATION = ["--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"]
SYSTEM = [
    "/usr",
    "/bin",
    "/sbin",
    "/lib",
    "/lib32",
    "/lib64",
    "/nix/store",
    "/var/cache/fontconfig",
]
SYSTEM += [f"/etc/{name}" for name in ("alternatives", "fonts", "ld.so.cache", "localtime")]
VARIABLES = ("LANG", "LC_ALL", "LC_CTYPE", "LD_LIBRARY_PATH", "PYTHONHOME", "TZ")
# A new interpreter is asked, since this one's path has the grader's own folders on it.
WHERE = """
import importlib.util, json, site, sys
library = importlib.util.find_spec("stagelib")
sites = [*site.getsitepackages(), site.getusersitepackages()]
print(json.dumps([sys.path, sites, list(library.submodule_search_locations) if library else []]))
"""


def obstacle() -> str:
    """Return why code cannot be confined here, or nothing if it can."""
    if sys.platform != "linux":
        return "bubblewrap needs Linux"
    if not (program := shutil.which("bwrap")):
        return "bubblewrap is not installed"
    mounts = ["--ro-bind", "/", "/", "--proc", "/proc", "--dev", "/dev"]
    trial = subprocess.run(
        [program, *ISOLATION, *mounts, sys.executable, "-S", "-c", ""], capture_output=True
    )
    reason = trial.stderr.decode(errors="replace").strip()
    return f"bubblewrap does not work here ({reason})" if trial.returncode else ""


@dataclass(frozen=True)
class Sandbox:
    mounts: list[str]
    environment: dict[str, str]

    @classmethod
    def hiding(cls, secrets: Iterable[Path]) -> "Sandbox":
        """Plan a sandbox in which `secrets` and the home folder are unseen, wherever they lie."""
        hidden = {path.resolve() for path in (*secrets, Path.home())}
        asked = subprocess.run([sys.executable, "-P", "-c", WHERE], capture_output=True, check=True)
        search, sites, library = json.loads(asked.stdout.splitlines()[-1])
        for folder in library:  # a confined kernel cannot keep what it compiles
            compileall.compile_dir(folder, quiet=2)
        needed = [*map(Path, SYSTEM + library), *_interpreter()]
        for folder in map(Path, search):
            if str(folder) in sites or folder.is_file():
                needed.append(folder)
            elif folder.resolve() not in hidden:
                needed += _importable(folder)
        environment = {name: os.environ[name] for name in VARIABLES if name in os.environ}
        environment["PATH"] = f"{Path(sys.executable).parent}:/usr/bin:/bin"
        environment["PYTHONPATH"] = os.pathsep.join(search)
        environment["PYTHONUSERBASE"] = os.environ.get("PYTHONUSERBASE", f"{Path.home()}/.local")
        return cls(_mounts(needed, hidden), environment | {"HOME": "/tmp"})

    def command(self, temporary: Path, writable: Iterable[Path]) -> list[str]:
        """Return what to put before a command. The folder `temporary` becomes its /tmp."""
        command = [str(shutil.which("bwrap")), *ISOLATION, "--proc", "/proc", "--dev", "/dev"]
        command += ["--bind", str(temporary), "/tmp", *self.mounts]
        for folder in writable:
            command += ["--bind", str(folder), str(folder)]
        return [*command, "--remount-ro", "/"]


def _interpreter() -> Iterator[Path]:
    """Yield the parts of Python and its environment, whose whole folder might be a home."""
    program = Path(sys.executable)
    prefixes = {Path(sys.prefix), Path(sys.base_prefix)}
    while program.is_symlink():
        yield program
        program = Path(os.path.normpath(program.parent / program.readlink()))
    yield program
    for prefix in prefixes:
        yield from (prefix / name for name in ("bin", "lib", "lib64", "pyvenv.cfg"))


def _importable(folder: Path) -> Iterator[Path]:
    """Yield the modules and packages of a folder on the path, and nothing else that it holds."""
    if not folder.is_relative_to(Path(sys.base_prefix, "lib")):
        for path in folder.glob("*"):
            if path.suffix in (".py", ".so", ".libs", ".dist-info") or _is_package(path):
                yield path


def _is_package(path: Path) -> bool:
    return os.path.isfile(path / "__init__.py")  # unlike Path.is_file, this never raises


def _mounts(needed: Iterable[Path], hidden: set[Path]) -> list[str]:
    """Show what is needed, under each of its names, and cover any secret that lies inside it."""
    shown = {name for path in needed if path.exists() for name in (path, path.resolve())}
    covered = {
        name / secret.relative_to(name.resolve())
        for name in shown
        for secret in hidden
        if secret.is_relative_to(name.resolve())
    }
    mounts: list[str] = []
    visible: dict[Path, bool] = {}
    for path in sorted(shown | covered):  # a folder comes before what is in it
        inherited = next((visible[parent] for parent in path.parents if parent in visible), False)
        visible[path] = path not in covered
        if inherited and path in covered:
            cover = ["--ro-bind", os.devnull] if path.is_file() else ["--tmpfs"]
            mounts += [*cover, str(path)]
        elif not inherited and visible[path]:
            link = path.is_symlink() and path.is_file() and path.parent.name == "bin"
            # Python finds its library by following the links that lead to it.
            source = ["--symlink", str(path.readlink())] if link else ["--ro-bind", str(path)]
            mounts += [*source, str(path)]
    return mounts
