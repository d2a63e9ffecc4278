"""The time and the memory of a build from nothing, and of its slowest notebook."""

import contextlib
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[1]


def measure() -> list[tuple[str, str, str]]:
    """Build the book afresh, sampling the memory of every process that it starts."""
    shutil.rmtree(ROOT / "_build" / "html", ignore_errors=True)
    shutil.rmtree(ROOT / "_build" / ".doctrees", ignore_errors=True)
    began, total, kernel = time.perf_counter(), 0, 0
    with tempfile.TemporaryFile("w+") as log:
        build = psutil.Popen(["make", "book"], cwd=ROOT, stdout=log, stderr=subprocess.STDOUT)
        while build.poll() is None:
            with contextlib.suppress(psutil.Error):
                sizes = [
                    (p.memory_info().rss, "ipykernel" in " ".join(p.cmdline()))
                    for p in build.children(recursive=True)
                ]
                total = max(total, sum(size for size, _ in sizes))
                kernel = max([kernel, *(size for size, is_kernel in sizes if is_kernel)])
            time.sleep(0.25)
        elapsed = time.perf_counter() - began
        log.seek(0)
        text = log.read()
    if build.returncode:
        raise SystemExit(text)
    slowest = max(map(float, re.findall(r"Executed notebook in ([\d.]+) seconds", text)))
    return [
        ("cold build", f"{elapsed:.0f} s, {total / 1e9:.2f} GB", ""),
        ("slowest and largest notebook", f"{slowest:.0f} s, {kernel / 1e9:.2f} GB", ""),
    ]
