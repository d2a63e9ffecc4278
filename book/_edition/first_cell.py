# Installs the book's helper library, stagelib, unless it is here already.
import importlib.util

if importlib.util.find_spec("stagelib") is None:
    import subprocess
    import sys
    from pathlib import Path

    published = ""  # the address of the book's wheel, if the book has one
    beside = [*Path("..").glob("stagelib-*.whl"), *Path().glob("stagelib-*.whl")]
    wheel = beside[-1].resolve().as_uri() if beside else published
    advice = (
        "Download notebooks.zip from the book's welcome page, put the file "
        "stagelib-*.whl from it beside this notebook, and run this cell again."
    )
    if not wheel:
        raise SystemExit(f"This notebook needs stagelib. {advice}")
    # The name alone would fetch a stranger's package from PyPI.
    pip = [sys.executable, "-m", "pip", "install", f"stagelib[control] @ {wheel}"]
    done = subprocess.run(pip, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{done.stderr}\nCould not install {wheel}. {advice}")
    importlib.invalidate_caches()
    print("Installed stagelib. If sliders do not appear, reload this browser tab.")
