import sys
from contextlib import suppress
from pathlib import Path

import click

from variates_teach.commands._options import chosen_limits, running_options
from variates_teach.course.folder import Course
from variates_teach.support.errors import CourseError
from variates_teach.support.status import Status
from variates_teach.support.terminal import say, say_list
from variates_teach.support.wording import count


@click.command()
@click.argument("notebook", type=click.Path(path_type=Path))
@running_options
def command(notebook: Path, no_isolation: bool, **options: float | None) -> None:
    """Run the visible checks of a homework NOTEBOOK. Exits 1 if any fails.

    The file is not changed, and no course folder is needed.
    """
    if not notebook.is_file():
        raise CourseError(f"{notebook} is {'a folder' if notebook.is_dir() else 'not there'}.")
    from variates_teach.grading.visible_checks import check_notebook

    course = None
    for start in (notebook.absolute().parent, Path.cwd()):
        with suppress(CourseError):
            course = Course.find(start)
    limits = chosen_limits(course.settings if course else {}, options)
    marked = check_notebook(notebook, limits, course, isolate=not no_isolation)
    failed = [cell for cell in marked.cells if cell.status != Status.PASSED]
    for cell in marked.cells:
        say(f"{'FAILED' if cell in failed else 'passed'}  {cell.question}")
        for line in [cell.title, *cell.message.splitlines()]:
            if line:
                say(f"        {line}")
    say_list("Notes", marked.notes)
    say_list("Grading would ask a person to look at this", marked.flags)
    passed = len(marked.cells) - len(failed)
    say(f"\n{passed} of {count(len(marked.cells), 'visible check')} passed.")
    if marked.warning:
        say(f"Warning: {marked.warning}", err=True)
    sys.exit(1 if failed else 0)
