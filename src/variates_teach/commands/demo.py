import contextlib
import tempfile
from pathlib import Path

import click

from variates_teach.support.errors import CourseError
from variates_teach.support.terminal import say
from variates_teach.support.wording import points


@click.command()
@click.option(
    "--output",
    metavar="DIR",
    type=click.Path(path_type=Path, file_okay=False),
    help="A new or empty folder to work in. [default: a new temporary folder]",
)
@click.pass_context
def command(context: click.Context, output: Path | None) -> None:
    """Collect, grade and export a small invented class, in a new course folder."""
    if output is not None and output.exists() and any(output.iterdir()):
        raise CourseError(f"{output} is not empty. Give the demo a new folder.")

    from variates_teach.course.demo_class import HOMEWORK, write_class
    from variates_teach.course.scaffold import create_course
    from variates_teach.store.marks import read_marks

    course = create_course((output or Path(tempfile.mkdtemp(prefix="variates-demo-"))).resolve())
    stories = write_class(course, course.root / "download")
    say(f"{len(stories)} invented students hand in model-written answers to {HOMEWORK}.")
    variates = context.find_root().command
    with contextlib.chdir(course.root):
        for step in (
            ["collect", HOMEWORK, "download"],
            ["grade", HOMEWORK],
            ["feedback", HOMEWORK],
            ["export", HOMEWORK, "--format", "csv", "--output", "marks.csv"],
        ):
            say(f"\n$ variates {' '.join(step)}")
            variates.main(step, prog_name="variates", standalone_mode=False)

    marks = read_marks(course, HOMEWORK)
    say(f"\nMarks out of {points(marks.max_score)} (nobody answered the written question):")
    for student in marks.students:
        say(f"  {student.id}  {points(student.earned):>4}  {stories[student.id]}")
    say(f"\nFeedback pages: {course.feedback(HOMEWORK, 'STUDENT') / f'{HOMEWORK}.html'}")
    say(f"The course, with its gradebook and class report: {course.root}")
