from pathlib import Path

import click

from variates_teach.commands._options import solution_check_option
from variates_teach.course.folder import Course
from variates_teach.support.terminal import warn


@click.command()
@click.argument("homework", metavar="HW")
@click.option(
    "--output",
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    help="[default: build/HW-gradescope.zip]",
)
@click.option(
    "--memory-mb",
    type=click.IntRange(min=768),
    default=768,
    show_default=True,
    help="The container's memory, as set on Gradescope.",
)
@click.option(
    "--minutes",
    type=click.IntRange(min=5),
    default=10,
    show_default=True,
    help="The autograder's timeout, as set on Gradescope.",
)
@solution_check_option
def command(
    homework: str, output: Path | None, memory_mb: int, minutes: int, skip_solution_check: bool
) -> None:
    """Write the autograder zip for Gradescope. It holds the solutions, so keep it private."""
    course = Course.find()
    from variates_teach.gradescope.packing import autograder_zip
    from variates_teach.grading.solution_check import check_solution_alone
    from variates_teach.support.generated_files import write_generated

    content = autograder_zip(course, homework, memory_mb, minutes)
    if not skip_solution_check:
        warn(check_solution_alone(course, homework))
    path = output or course.root / "build" / f"{homework}-gradescope.zip"
    write_generated(path.parent, path.name, {path.name: content})
    click.echo(f"Upload {path} to Gradescope, under Configure Autograder.")
