from pathlib import Path

import click

from variates_teach.course.folder import Course


@click.command()
@click.option(
    "--output", metavar="DIR", type=click.Path(path_type=Path), help="[default: build/slides]"
)
def command(output: Path | None) -> None:
    """Write a reveal.js deck for each lecture. The decks need no network."""
    course = Course.find()
    from variates_teach.course.notebooks import load_lectures
    from variates_teach.course.settings import course_title
    from variates_teach.support.generated_files import write_generated
    from variates_teach.web.slides import deck_files

    folder = output or course.root / "build" / "slides"
    files = deck_files(load_lectures(course), course.lectures, course_title(course))
    write_generated(folder, "slides", files)
    click.echo(f"Open {folder / 'index.html'} in a browser.")
