"""Reading the settings of `nbgrader autograde` from a course's nbgrader_config.py.

Each setting is followed, ignored because it changes no mark, or refused with an error that names
it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

from nbgrader.converters import Autograde
from nbgrader.coursedir import CourseDirectory
from nbgrader.plugins import LateSubmissionPlugin
from nbgrader.preprocessors import Execute, IgnorePattern
from traitlets.config import Config

from variates_teach.course.folder import Course
from variates_teach.nbgrader_setup import CONFIG_FILE, DefaultSeconds, nbgrader_config
from variates_teach.support.errors import CourseError

_HONOURED = {"exclude_overwriting", "ignore", "pattern", "timeout"}
_NO_EFFECT_ON_MARKS = {
    "Autograde": "create_student force permissions",
    "CourseDirectory": "assignment_id feedback_directory groupshared include max_dir_size "
    "max_file_size notebook_id solution_directory source_with_tests_directory student_id "
    "student_id_exclude",
    "ClearOutput": "remove_metadata_fields",
    # A missing cell is always put back.
    "OverwriteCells": "add_missing_cells missing_cell_notification",
    "Execute": "allow_error_names error_on_timeout execute_retries interrupt_on_timeout "
    "iopub_timeout ipython_hist_file raise_on_iopub_timeout record_timing shell_timeout_interval "
    "shutdown_kernel startup_timeout store_widget_state",
    "IgnorePattern": "enabled",
    "ClearMetadataPreprocessor": "*",
    "LimitOutput": "*",
}
_LATENESS = ("AssignLatePenalties", "LateSubmissionPlugin")
# Settings may also be nested under these, as in c.Autograde.Execute.timeout.
_PARENTS = ("NbGrader", "AutogradeApp", "Autograde")


@dataclass(frozen=True)
class NbgraderSettings:
    """The nbgrader settings that grading follows.

    `cell_seconds` is None if the course has not changed it, and infinite for no limit.
    """

    editable: frozenset[str]
    ignored: tuple[str, ...]
    cell_seconds: float | None
    ignored_stderr: str


def read_settings(course: Course, config: Config, homework: str) -> NbgraderSettings:
    has_deadline = homework in course.settings.get("deadlines", {})
    for kind, name in _changed(config, nbgrader_config(course.root)):
        harmless = _NO_EFFECT_ON_MARKS.get(kind, "").split()
        if name in _HONOURED or {name, "*"} & {*harmless} or (kind in _LATENESS and has_deadline):
            continue
        advice = "Remove it, or grade with `nbgrader autograde`."
        if kind in _LATENESS:
            advice = f"Set the penalty in variates.toml, with a table [deadlines.{homework}]."
        raise CourseError(
            f"{CONFIG_FILE} sets {kind}.{name}. It can change marks, and Variates does not follow "
            f"it. {advice}"
        )
    try:
        editable = _value(Autograde, config, "exclude_overwriting").get(homework, [])
        ignored = _value(CourseDirectory, config, "ignore")
        if isinstance(editable, str) or isinstance(ignored, str):
            raise TypeError("file names must be in a list")
        timeout = _value(Execute, config, "timeout")
        seconds = float("inf") if timeout is None or timeout <= 0 else float(timeout)
        names = frozenset(PurePath(name).as_posix() for name in editable)
    except (AttributeError, TypeError) as error:
        raise CourseError(
            f"{CONFIG_FILE}: Autograde.exclude_overwriting, CourseDirectory.ignore or "
            f"Execute.timeout has the wrong type: {error}."
        ) from None
    limit = None if isinstance(timeout, DefaultSeconds) else seconds
    pattern = _value(IgnorePattern, config, "enabled") and _value(IgnorePattern, config, "pattern")
    return NbgraderSettings(names, tuple(ignored), limit, pattern or "")


def _changed(config: Config, ours: Config) -> Iterator[tuple[str, str]]:
    """The class and the name of each setting that differs from a new course's."""
    steps = [
        *Autograde.sanitize_preprocessors.default(),
        *Autograde.autograde_preprocessors.default(),
    ]
    for kind in [Autograde, CourseDirectory, LateSubmissionPlugin, *steps]:
        for name in sorted(kind.class_traits(config=True).keys() & _section(kind, config)):
            value, usual = (_plain(_value(kind, each, name)) for each in (config, ours))
            if value != usual and (name, value) != ("kernel_name", "python3"):
                yield kind.__name__, name


def _section(kind: Any, config: Config) -> dict[str, Any]:
    """The settings that apply to the class `kind`.

    As in traitlets, a subclass's section overrides its base's, and a nested section overrides both.
    """
    scopes = [config]
    for parent in _PARENTS:
        scopes += [scope[parent] for scope in scopes if parent in scope]
    sections = (scope[name] for scope in scopes for name in kind.section_names() if name in scope)
    return {name: value for section in sections for name, value in section.items()}


def _value(kind: Any, config: Config, name: str) -> Any:
    default = kind.class_traits()[name].default()
    value = _section(kind, config).get(name, default)
    # `c.CourseDirectory.ignore.append(...)` leaves a lazy value, which must be evaluated.
    return value.get_value(default) if hasattr(value, "get_value") else value


def _plain(value: Any) -> Any:
    """Normalise a setting for comparison: nbgrader's classes and paths become strings."""
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, type) and value.__module__.startswith("nbgrader."):
        return f"{'.'.join(value.__module__.split('.')[:2])}.{value.__name__}"
    return str(value) if isinstance(value, Path) else value
