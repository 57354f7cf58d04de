"""Where nbgrader finds a course's gradebook."""

import os
import sysconfig

from variates_teach.course.folder import Course

COURSE_ID = "variates"


def database_url(course: Course) -> str:
    """The gradebook's database URL. Also creates class/ and puts `alembic` on PATH."""
    course.class_folder.mkdir(exist_ok=True)
    # nbgrader runs `alembic` by name, which fails when the environment is not activated.
    scripts = sysconfig.get_path("scripts")
    folders = os.environ.get("PATH", "").split(os.pathsep)
    if scripts not in folders:
        os.environ["PATH"] = os.pathsep.join([scripts, *folders])
    return f"sqlite:///{course.gradebook_file.as_posix()}"
