"""Settings shared by the tests, the doctests and the notebooks under nbval."""

import matplotlib
from hypothesis import settings

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


def pytest_collectstart(collector):
    # Notebooks store text alone; the richer forms of the same output are not compared.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += (
            "text/html",
            "text/latex",
            "image/svg+xml",
            "application/vnd.jupyter.widget-view+json",
        )
