"""Measure the project beside its baselines, all in one run.

Usage: python benchmarks/run.py [cold_build] [numerics] [explorers] [grading]   (by default, all)
"""

import importlib
import sys

from stagelib import Table

PARTS = ["cold_build", "numerics", "explorers", "grading"]

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        raise SystemExit(
            f"Unknown benchmark {', '.join(unknown)}. Choose from: {', '.join(PARTS)}."
        )
    for part in sys.argv[1:] or PARTS:
        rows = importlib.import_module(part).measure()
        print(Table(["work", "measured", "ratio"], rows), end="\n\n", flush=True)
