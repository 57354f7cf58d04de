from pathlib import Path

import click

from variates_teach.course.folder import Course


@click.command()
@click.option(
    "--output", metavar="DIR", type=click.Path(path_type=Path), help="[default: build/site]"
)
def command(output: Path | None) -> None:
    """Write the course as a static site: lectures, slides, homework and library reference."""
    course = Course.find()
    from variates_teach.support.generated_files import write_generated
    from variates_teach.web.site import site_files

    folder = output or course.root / "build" / "site"
    files, warnings = site_files(course)
    write_generated(folder, "site", files)
    for warning in warnings:
        click.echo(warning, err=True)
    click.echo(f"Open {folder / 'index.html'} in a browser, or copy the folder to a web server.")
