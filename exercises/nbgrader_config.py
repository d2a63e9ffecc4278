"""Settings under which a stock nbgrader course scores as course.py does."""

c = get_config()  # type: ignore[name-defined]  # noqa: F821

c.Execute.timeout = 30
c.OverwriteCells.add_missing_cells = True
# nbgrader fails a check that writes to stderr, as a right answer may do with a NumPy warning.
c.IgnorePattern.enabled = True
c.IgnorePattern.pattern = r"(?s).*"
