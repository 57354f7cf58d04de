"""Opening the course's nbgrader gradebook."""

from pathlib import Path
from typing import TYPE_CHECKING

from variates_teach.course.database import COURSE_ID, database_url
from variates_teach.course.folder import Course
from variates_teach.store.lock import sole_writer
from variates_teach.support.errors import CourseError

if TYPE_CHECKING:
    from nbgrader.api import Gradebook

# How long to wait for formgrader or a stock command to finish a write.
BUSY_SECONDS = 60


def open_gradebook(course: Course) -> "Gradebook":
    """The gradebook, as a context manager."""
    from nbgrader.api import Gradebook
    from sqlalchemy.exc import DatabaseError

    url = database_url(course)
    if not course.gradebook_file.exists():
        with sole_writer(course):
            if not course.gradebook_file.exists():
                _create(course.gradebook_file)
    try:
        return Gradebook(f"{url}?timeout={BUSY_SECONDS}", COURSE_ID)
    except DatabaseError as error:
        raise CourseError(f"{course.gradebook_file} cannot be opened: {error.orig}.") from None


def _create(path: Path) -> None:
    """Create an empty gradebook as nbgrader would, but atomically and with no slow subprocess."""
    from alembic.migration import MigrationContext
    from alembic.script import ScriptDirectory
    from nbgrader.api import Base
    from nbgrader.dbutil import ALEMBIC_DIR
    from sqlalchemy import create_engine

    partial = path.with_name(f".{path.name}.partial")
    partial.unlink(missing_ok=True)
    engine = create_engine(f"sqlite:///{partial.as_posix()}")
    with engine.begin() as connection:
        connection.exec_driver_sql("BEGIN")
        Base.metadata.create_all(connection)
        MigrationContext.configure(connection).stamp(ScriptDirectory(ALEMBIC_DIR), "head")
    engine.dispose()
    partial.replace(path)
