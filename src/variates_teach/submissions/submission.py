"""One student's work, ready to be graded."""

from dataclasses import dataclass, field
from pathlib import Path

from variates_teach.support.digests import digest, file_contents


@dataclass
class Submission:
    """`notebooks` are by the instructor's name for them, and `files` are the student's others."""

    student: str
    notebooks: dict[str, bytes] = field(default_factory=dict)
    file_names: dict[str, str] = field(default_factory=dict)
    files: dict[str, Path] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def name_of(self, notebook: str) -> str:
        """Begins a sentence about one of the notebooks."""
        return (
            f"{self.student}: {self.file_names[notebook]}"
            if self.student
            else self.file_names[notebook]
        )

    def digest(self) -> str:
        return digest([*self.notebooks, *self.notebooks.values(), *file_contents(self.files)])
