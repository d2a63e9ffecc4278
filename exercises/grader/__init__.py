"""The parts of the instructor's command, exercises/course.py."""


class CourseError(Exception):
    """A fault that the instructor can mend. The message names the cause."""
