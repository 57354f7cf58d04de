"""One student's work, ready to be graded."""

from dataclasses import dataclass, field
from pathlib import Path

from variates_teach.support.digests import digest, file_contents


@dataclass
class Submission:
    """One student's notebooks, keyed by the instructor's name for each, and their other files."""

    student: str
    notebooks: dict[str, bytes] = field(default_factory=dict)
    file_names: dict[str, str] = field(default_factory=dict)
    files: dict[str, Path] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def name_of(self, notebook: str) -> str:
        """The start of a message about a notebook, such as "ada: hw04.ipynb"."""
        return (
            f"{self.student}: {self.file_names[notebook]}"
            if self.student
            else self.file_names[notebook]
        )

    def digest(self) -> str:
        return digest([*self.notebooks, *self.notebooks.values(), *file_contents(self.files)])
