"""The template: the files of a new course folder.

The wheel's build hook imports this module before any dependency is installed.
"""

from pathlib import Path

from variates_teach.support.files import visible_files

PARTS = ("notebooks", "solutions", "autograder", "docs", "variates.toml", "nbgrader_config.py")
PACKED_AS = "course_template"


def template_root() -> Path:
    """The template's folder: inside the installed wheel, or the checkout if editable."""
    package = Path(__file__).resolve().parents[1]
    return package / PACKED_AS if (package / PACKED_AS).is_dir() else package.parents[1]


def template_files(root: Path) -> list[Path]:
    """The paths of the template's files, relative to `root`."""
    return [
        path.relative_to(root)
        for part in (root / name for name in PARTS)
        for path in ([part] if part.is_file() else visible_files(part))
    ]
