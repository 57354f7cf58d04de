from pathlib import Path

import click

from variates_teach.course.folder import Course
from variates_teach.support.errors import CourseError
from variates_teach.support.terminal import say, say_list, warn
from variates_teach.support.wording import count

TABLES = ("csv", "questions")
SYSTEMS = ("canvas", "moodle", "blackboard", "brightspace")
FILE = click.Path(path_type=Path, dir_okay=False)


@click.command()
@click.argument("homework")
@click.option(
    "--format",
    "kind",
    type=click.Choice([*TABLES, *SYSTEMS], case_sensitive=False),
    default="csv",
    show_default=True,
    help="A row a student, a row a student and question, or the file that an LMS imports.",
)
@click.option(
    "--output", type=FILE, required=True, help="The file to write: .csv, or .xlsx for a table."
)
@click.option("--gradebook", type=FILE, help="The LMS's own gradebook file, to fill in a copy of.")
@click.option("--column", help="The assignment's name in the LMS, if it is not the homework's.")
@click.option(
    "--out-of",
    type=click.FloatRange(0, 1e6, min_open=True),
    help="Scale the marks to this maximum.",
)
@click.option(
    "--provisional",
    is_flag=True,
    help="Give the LMS marks that are not final too. Unmarked questions then count for nothing.",
)
@click.option(
    "--zero-missing",
    is_flag=True,
    help="Give 0 to students who handed in nothing and have no mark.",
)
@click.option("--encoding", help="The code page of the roster or gradebook file, such as cp1250.")
@click.option("--force", is_flag=True, help="Overwrite a file that export did not write.")
def command(
    homework: str,
    kind: str,
    output: Path,
    gradebook: Path | None,
    column: str | None,
    out_of: float | None,
    provisional: bool,
    zero_missing: bool,
    encoding: str | None,
    force: bool,
) -> None:
    """Write the marks as a table, or as the file that an LMS imports.

    A mark that is absent or not final is never written as zero: tables show it by its status,
    and an LMS's file leaves it empty.
    """
    course = Course.find()
    course.source_notebooks(homework)
    if kind in TABLES and (gradebook or column or out_of or zero_missing):
        raise CourseError(
            f"--gradebook, --column, --out-of and --zero-missing are for an LMS, not for {kind}."
        )
    if out_of is not None and not out_of > 0:
        raise CourseError(f"--out-of must be a number above 0, not {out_of}.")

    from variates_teach.export.exporter import Options, export

    options = Options(gradebook, column, out_of, provisional, zero_missing, encoding, force)
    result = export(course, homework, kind, output, options)
    column_used = f", in the column {result.column!r}" if result.column else ""
    say(f"Wrote {output}: marks for {count(result.written, 'student')}{column_used}.")
    if result.changed:
        number = len(result.changed)
        say_list(f"{count(number, 'earlier mark')} change{'s' * (number == 1)}", result.changed)
    elif result.changed is not None:
        say("No earlier mark changes.")
    unsettled = [str(gap) for gap in result.marks.unsettled()]
    say_list("Warning: marks that are absent or not final", unsettled, err=True)
    if kind in SYSTEMS and any(student.provisional for student in result.marks.students):
        if provisional:
            say("\nMarks that are not final were exported as they stand.", err=True)
        else:
            say("\nThese marks were left out. --provisional exports them as they stand.", err=True)
    warn(result.warnings)
