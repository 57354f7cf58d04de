"""How a check ends: one line when it passes, a named diagnosis when it fails."""

from variates.check.aliases import Plot

FAILURE_TYPE = "application/vnd.variates.failure+json"


class CheckFailed(AssertionError):
    """An answer is wrong. `diagnosis` names the kind of mistake, for counting across a class."""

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
