"""Imports point down the layers, and the library works away from the checkout."""

import ast
import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT

LAYERS = [
    {"errors", "display", "evaluation", "guards", "quotients", "compiled"},
    {"expressions", "model"},
    {"simulation", "equilibrium", "proofs", "elimination", "search", "seasons", "checks"}
    | {"integration", "pieces", "roots", "polynomials", "newton", "stability"},
    {"bifurcation", "economics", "control", "age_groups", "stationary", "survey", "prices"},
    {"plot", "explorer", "palette"},
    {"papers"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}
PACKAGE = ROOT / "stagelib"
MODULES = sorted(
    p.relative_to(PACKAGE) for p in PACKAGE.rglob("*.py") if p != PACKAGE / "__init__.py"
)


@pytest.mark.parametrize("module", MODULES, ids=str)
def test_imports_point_down(module):
    own = LEVEL[module.parts[0].removesuffix(".py")]
    for node in ast.walk(ast.parse((PACKAGE / module).read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert "stagelib" not in ast.unparse(node), "use a relative import"
        if isinstance(node, ast.ImportFrom) and node.level == len(module.parts):
            for name in [node.module] if node.module else [alias.name for alias in node.names]:
                assert LEVEL[name.partition(".")[0]] <= own, name


def test_numerical_work_loads_no_drawing_library():
    code = (
        "import sys, stagelib; assert not {'matplotlib', 'ipywidgets', 'casadi'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_the_installed_library_has_its_explorer(tmp_path, route):
    source, target = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(PACKAGE, source / "stagelib")
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)

    def run(*command, **options):
        subprocess.run(command, check=True, **{"cwd": source} | options)

    offline = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation"]
    if route == "wheel":
        run(sys.executable, "-m", "pip", "wheel", *offline, ".")
        [package] = source.glob("*.whl")
    else:
        run("git", "init", "-q")
        run("git", "add", ".")
        run(
            "git",
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.com",
            "commit",
            "-qm",
            "Copy",
        )
        package = f"git+{source.as_uri()}"
    run(sys.executable, "-m", "pip", "install", *offline, "--target", target, package)
    code = (
        "import stagelib as sl; assert 'installed' in sl.__file__; "
        "page = sl.explore(sl.Model({'x': 'h - x'}, {'h': 1}), {'h': (0, 2)}).to_html(); "
        "assert 'function integrate' in page and '.sl-slider' in page"
    )
    run(sys.executable, "-c", code, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(target)})
