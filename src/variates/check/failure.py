"""The exception that a check raises when an answer is wrong."""

from variates.check.aliases import Plot

FAILURE_TYPE = "application/vnd.variates.failure+json"


class CheckFailed(AssertionError):
    """The exception that a check raises when an answer is wrong.

    It is an AssertionError, so nbgrader gives the cell no points. A notebook shows its message and
    plot with no traceback. The parameters are also its attributes.

    Parameters
    ----------
    diagnosis : str
        A short id for the kind of mistake, such as "rate-for-mean". The class report counts these.
    title : str
        The mistake in a few words, with no full stop.
    message : str
        What was seen, and what to look for.
    plot : dict, optional
        The data of a plot that shows the fault.

    Examples
    --------
    A test of your own can raise it too.

    >>> from variates import check
    >>> failure = check.CheckFailed("not-sorted", "The list is not sorted", "Use sorted().")
    >>> failure.diagnosis
    'not-sorted'
    >>> print(failure)
    The list is not sorted. Use sorted().
    """

    def __init__(self, diagnosis: str, title: str, message: str, plot: Plot | None = None) -> None:
        super().__init__(diagnosis, title, message, plot)
        self.diagnosis = diagnosis
        self.title = title
        self.message = message
        self.plot = plot
        self.shown = False

    def __str__(self) -> str:
        return f"{self.title}. {self.message}"

    def _render_traceback_(self) -> list[str]:
        # IPython shows this in place of a traceback, which would quote hidden tests.
        return [f"CheckFailed: {self}"]
