"""Making a course folder from the installed package."""

from pathlib import Path

from variates_teach.course.folder import SETTINGS_FILE, Course
from variates_teach.course.template import template_files, template_root
from variates_teach.support.errors import CourseError
from variates_teach.support.files import write_atomically

GITIGNORE = b"""\
# Students' work and marks.
/class/
# Made again by `variates release`, `slides`, `site` and `gradescope`.
/build/
/.venv/
__pycache__/
.ipynb_checkpoints/
"""


def create_course(folder: Path) -> Course:
    """Fill `folder` with the course. Files that are there already stay as they are."""
    add_missing_files(folder)
    return Course(folder.resolve())


def add_missing_files(folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy the template's missing files into `folder`.

    Returns the files written, and the existing files that differ from the template.
    """
    root = template_root()
    if not (root / SETTINGS_FILE).is_file():
        raise CourseError("This installation has no course template. Install variates again.")
    contents = {name: (root / name).read_bytes() for name in template_files(root)}
    contents[Path(".gitignore")] = GITIGNORE
    for parent in sorted({parent for name in contents for parent in (folder / name).parents}):
        if _taken(parent) and not parent.is_dir():
            raise CourseError(f"{parent} is in the way: the course needs a folder there.")

    written, kept = [], []
    for name, content in contents.items():
        target = folder / name
        if not _taken(target):
            write_atomically(target, content)
            written.append(name)
        elif not target.is_file() or target.read_bytes() != content:
            kept.append(name)
    return written, kept


def _taken(path: Path) -> bool:
    return path.is_symlink() or path.exists()
