"""nbgrader's settings for a course folder, shared by the stock commands and by `variates`."""

from pathlib import Path

from traitlets.config.loader import Config, PyFileConfigLoader

from variates_teach.course.database import COURSE_ID, database_url
from variates_teach.course.folder import Course
from variates_teach.support.errors import CourseError

CONFIG_FILE = "nbgrader_config.py"

# A check takes a few seconds. nbgrader's default of 30 s is too tight on a busy machine.
CELL_SECONDS = 120

SAVE_CELLS = "variates_teach.store.assignments.SaveCellsKeepingMarks"
# nbgrader's own steps in its own order, and three of ours.
RELEASE_STEPS = [
    "variates_teach.release.leaks.RefuseStrayDelimiters",
    "nbgrader.preprocessors.IncludeHeaderFooter",
    "nbgrader.preprocessors.InstantiateTests",
    "nbgrader.preprocessors.LockCells",
    "nbgrader.preprocessors.ClearSolutions",
    "nbgrader.preprocessors.ClearOutput",
    "nbgrader.preprocessors.CheckCellMetadata",
    "nbgrader.preprocessors.ComputeChecksums",
    SAVE_CELLS,
    "nbgrader.preprocessors.ClearHiddenTests",
    "nbgrader.preprocessors.ClearMarkScheme",
    "nbgrader.preprocessors.ComputeChecksums",
    "nbgrader.preprocessors.CheckCellMetadata",
    "variates_teach.release.leaks.ClearLeftovers",
]
FEEDBACK_STEPS = [
    "nbgrader.preprocessors.GetGrades",
    "variates_teach.release.leaks.HideTestsInFeedback",
    "nbconvert.preprocessors.CSSHTMLHeaderPreprocessor",
]


class DefaultSeconds(int):
    """Tells the time limit above from the same number set by the instructor."""


def nbgrader_config(root: Path) -> Config:
    course = Course(root.resolve())
    config = Config()
    directory = config.CourseDirectory
    directory.course_id = COURSE_ID
    directory.root = str(course.root)
    directory.db_url = database_url(course)
    directory.source_directory = "solutions"
    directory.release_directory = str(Path("notebooks", "homework"))
    directory.submitted_directory = str(Path("class", "submitted"))
    directory.autograded_directory = str(Path("class", "autograded"))
    directory.feedback_directory = str(Path("class", "feedback"))
    directory.solution_directory = str(Path("class", "solution"))
    config.Exchange.root = str(course.class_folder / "exchange")
    config.Execute.timeout = DefaultSeconds(CELL_SECONDS)
    config.GenerateAssignment.preprocessors = list(RELEASE_STEPS)
    config.GenerateFeedback.preprocessors = list(FEEDBACK_STEPS)
    pages = config.HTMLExporter
    pages.sanitize_html = True
    pages.filters = {
        "asset_text": "variates_teach.web.assets.asset_text",
        "clean_html": "variates_teach.lab.formgrader.html_filter",
        "markdown2html": "variates_teach.lab.formgrader.markdown_filter",
    }
    return config


def course_config(course: Course) -> Config:
    """The result of `nbgrader_config`, merged with the course's own nbgrader_config.py."""
    config = nbgrader_config(course.root)
    if (course.root / CONFIG_FILE).is_file():
        try:
            config.merge(PyFileConfigLoader(CONFIG_FILE, path=str(course.root)).load_config())
        except Exception as error:
            raise CourseError(f"{CONFIG_FILE} failed: {type(error).__name__}: {error}") from None
    return config
