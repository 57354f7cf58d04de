"""Everything that students get: notebooks, the library as a wheel, and how to set them up."""

import re
from collections.abc import Iterable

import variates
from variates_teach.course.folder import Course
from variates_teach.course.notebooks import public_files
from variates_teach.course.template import template_root
from variates_teach.release.copies import student_files
from variates_teach.support.archives import lines, package_files, wheel, zip_bytes

GUIDE = "docs/students.md"
LIBRARY_NEEDS = ("matplotlib", "numpy>=2", "scipy>=1.14")
# Without these the library still works, but with no sliders and no compiled loops.
ALSO_INSTALLED = ("ipywidgets", "jupyterlab", "numba")


def released_homeworks(course: Course) -> list[str]:
    return [name for name in course.homeworks() if (course.released / name).is_dir()]


def handout_files(course: Course, homeworks: Iterable[str]) -> dict[str, bytes]:
    """The handout's files, by path.

    Homework is made afresh from solutions/, because somebody may have filled in the copy on disk.
    """
    library = wheel(
        package_files(variates), "student", "The library of the Variates course", LIBRARY_NEEDS
    )
    root = course.root if (course.root / GUIDE).is_file() else template_root()
    # A course folder keeps its own guide, which may name the wheel of an earlier release.
    (name,) = library
    guide = re.sub(rb"variates-\d\S*\.whl", name.encode(), (root / GUIDE).read_bytes())
    return {
        "README.md": guide,
        "environment.yml": _environment(name),
        **library,
        # The start page links to it here.
        GUIDE: guide,
        **{f"notebooks/{name}": content for name, content in public_files(course).items()},
        **{
            f"notebooks/homework/{homework}/{name}": content
            for homework in homeworks
            for name, content in student_files(course, homework).items()
        },
    }


def handout_zip(files: dict[str, bytes]) -> bytes:
    # Not "variates": a folder of that name could be imported in place of the library.
    return zip_bytes({f"variates-course/{name}": content for name, content in files.items()})


def _environment(wheel_name: str) -> bytes:
    packages = ["python>=3.11,<3.15", *sorted(LIBRARY_NEEDS + ALSO_INSTALLED), "pip"]
    return lines(
        [
            "name: variates-student",
            "channels:",
            "  - conda-forge",
            "dependencies:",
            *(f"  - {package}" for package in packages),
            "  - pip:",
            f"      - ./{wheel_name}",
        ]
    )
