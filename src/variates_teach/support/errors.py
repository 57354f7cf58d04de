"""The error that a user of the command line can act on."""


class CourseError(Exception):
    """Shown as one line that names the cause, with a non-zero exit and no traceback."""
