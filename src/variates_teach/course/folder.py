"""A course folder: where things are in it, and its settings."""

import tomllib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from variates_teach.support.errors import CourseError

SETTINGS_FILE = "variates.toml"


@dataclass(frozen=True)
class Course:
    root: Path

    @classmethod
    def find(cls, start: Path | None = None) -> "Course":
        """The course that holds `start`, by default the working directory."""
        folder = (start or Path.cwd()).resolve()
        for candidate in (folder, *folder.parents):
            if (candidate / SETTINGS_FILE).is_file():
                return cls(candidate)
        raise CourseError(
            f"{folder} is not in a course folder (no {SETTINGS_FILE}). "
            "Change to one, or make one with `variates init DIR`."
        )

    @cached_property
    def settings(self) -> dict[str, Any]:
        raw = (self.root / SETTINGS_FILE).read_bytes()
        encoding = "utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        try:
            return tomllib.loads(raw.decode(encoding))
        except UnicodeDecodeError:
            raise CourseError(f"{SETTINGS_FILE} is not UTF-8 text. Save it as UTF-8.") from None
        except tomllib.TOMLDecodeError as error:
            raise CourseError(f"{SETTINGS_FILE} is not valid TOML: {error}") from None

    @property
    def lectures(self) -> Path:
        return self.root / "notebooks"

    @property
    def solutions(self) -> Path:
        return self.root / "solutions"

    @property
    def released(self) -> Path:
        return self.root / "notebooks" / "homework"

    @property
    def specimens(self) -> Path:
        return self.root / "autograder" / "specimens"

    @property
    def class_folder(self) -> Path:
        return self.root / "class"

    @property
    def gradebook_file(self) -> Path:
        return self.class_folder / "gradebook.db"

    @property
    def private_folders(self) -> list[Path]:
        """The folders that students' code must not read.

        Subfolders of the root are listed too, because each may be a link to another place.
        """
        return [self.root, self.solutions, self.class_folder, self.specimens]

    def submitted(self, homework: str, student: str) -> Path:
        return self.class_folder / "submitted" / student / homework

    def autograded(self, homework: str, student: str) -> Path:
        return self.class_folder / "autograded" / student / homework

    def feedback(self, homework: str, student: str) -> Path:
        return self.class_folder / "feedback" / student / homework

    def homeworks(self) -> list[str]:
        folders = {path.parent.name for path in self.solutions.glob("*/*.ipynb")}
        return sorted(name for name in folders if not name.startswith("."))

    def source_notebooks(self, homework: str) -> list[Path]:
        """The instructor's notebooks of `homework`. Refuses a homework that does not exist."""
        known = self.homeworks()
        if homework not in known:
            raise CourseError(
                f"There is no homework {homework!r} in solutions/. "
                f"Known: {', '.join(known) or 'none'}."
            )
        return sorted((self.solutions / homework).glob("*.ipynb"))
