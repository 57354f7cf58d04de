from pathlib import Path

import click

from variates_teach.course.scaffold import add_missing_files


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
def command(folder: Path) -> None:
    """Make a course folder: lectures, homework, solutions and settings.

    Files that are in DIR already are never changed. Missing ones are added.
    """
    written, kept = add_missing_files(folder)
    for name in kept:
        click.echo(f"Kept your {name}, which differs from the course's.")
    if Path(".gitignore") in kept:
        click.echo("See that your .gitignore lists /class/, where students' work and marks go.")
    if written:
        click.echo(f"Wrote {len(written)} files to {folder}. Go there and run `variates lab`.")
    else:
        click.echo(f"{folder} has all of the course's files already.")
