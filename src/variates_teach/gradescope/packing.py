"""The zip that an instructor uploads to Gradescope."""

import json
import re
import sys
from dataclasses import asdict, replace
from importlib.metadata import distributions

import variates
import variates_teach
from variates_teach.course.folder import SETTINGS_FILE, Course
from variates_teach.course.template import PACKED_AS, template_root
from variates_teach.execution.limits import Limits
from variates_teach.gradescope.catalogue import catalogue_files
from variates_teach.grading.assignment.loading import load_assignment
from variates_teach.nbgrader_setup import CONFIG_FILE
from variates_teach.release import student_files
from variates_teach.release.handout import LIBRARY_NEEDS
from variates_teach.support.archives import lines, package_files, wheel, zip_bytes

ENTRY_FILES = ("setup.sh", "run_autograder")
GRADER_NEEDS = (
    "beautifulsoup4",
    "click",
    "ipykernel",
    "ipywidgets",
    "markdown-it-py",
    "nbgrader",
    "nh3",
    "numba",
    "pillow",
    "psutil",
    "pygments",
    "tzdata",
)
# What the grader's own processes take of the container's memory and time.
OWN_MB = 400
OWN_SECONDS = 90


def autograder_zip(course: Course, homework: str, memory_mb: int, minutes: int) -> bytes:
    """Build the autograder zip. `memory_mb` and `minutes` are the limits set on Gradescope."""
    blanks = student_files(course, homework)
    in_course = {f"notebooks/homework/{homework}/{name}": data for name, data in blanks.items()}
    settings = [
        course.root / name for name in (SETTINGS_FILE, CONFIG_FILE, f"autograder/{CONFIG_FILE}")
    ]
    for path in [*course.source_notebooks(homework), *settings]:
        if path.is_file():
            in_course[path.relative_to(course.root).as_posix()] = path.read_bytes()
    limits = Limits.from_settings(course.settings, load_assignment(course, homework).cell_seconds)
    limits = replace(
        limits,
        memory_mb=min(limits.memory_mb, memory_mb - OWN_MB),
        submission_seconds=min(limits.submission_seconds, 60 * minutes - OWN_SECONDS),
    )
    return zip_bytes(
        {
            **{name: _entry_file(course, name) for name in ENTRY_FILES},
            **wheel(
                _grader(),
                "gradescope",
                "The grader of the Variates course",
                LIBRARY_NEEDS + GRADER_NEEDS,
            ),
            "python-version": lines([f"{sys.version_info.major}.{sys.version_info.minor}"]),
            "constraints.txt": lines(_installed_versions()),
            "limits.json": json.dumps(asdict(limits)).encode(),
            **{f"course/{name}": content for name, content in in_course.items()},
            **catalogue_files(course, homework, blanks),
        }
    )


def _entry_file(course: Course, name: str) -> bytes:
    path = f"autograder/gradescope/{name}"
    root = course.root if (course.root / path).is_file() else template_root()
    # A Windows editor's byte-order mark or line ends would stop bash.
    return lines((root / path).read_text("utf-8-sig").splitlines())


def _grader() -> dict[str, bytes]:
    """The two packages, without the course template and its solutions."""
    files = package_files(variates) | package_files(variates_teach)
    left_out = (f"variates_teach/{PACKED_AS}/", "variates_teach/lab/", "variates_teach/web/")
    return {name: content for name, content in files.items() if not name.startswith(left_out)}


def _installed_versions() -> list[str]:
    """A pin for each installed package, so that Gradescope grades with the same versions."""
    versions = {found.name.lower(): found.version for found in reversed(list(distributions()))}
    return sorted(
        f"{name}=={version}"
        for name, version in versions.items()
        if name != "variates" and re.fullmatch(r"[\d.]+(\.post\d+)?", version)
    )
