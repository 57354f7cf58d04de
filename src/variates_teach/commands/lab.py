import click

from variates_teach.course.folder import Course


@click.command(context_settings={"ignore_unknown_options": True})
@click.option("--present", metavar="LECTURE", help="Open a lecture, such as 05, as live slides.")
@click.argument("options", metavar="[JUPYTER OPTIONS]", nargs=-1, type=click.UNPROCESSED)
def command(present: str | None, options: tuple[str, ...]) -> None:
    """Open JupyterLab on the start page, with formgrader set up.

    It listens on this machine only, and asks for the token that it prints. Other options, such as
    --no-browser and --port 8890, go to JupyterLab.
    """
    course = Course.find()
    from variates_teach.course.notebooks import START_PAGE
    from variates_teach.lab.live_copy import live_copy
    from variates_teach.lab.server import run_lab

    run_lab(
        course, live_copy(course, present) if present else course.lectures / START_PAGE, options
    )
