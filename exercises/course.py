"""Release the assignments, and grade a class. docs/instructors.md is the guide."""

import sys

from grader.cli import main

if __name__ == "__main__":
    sys.exit(main())
