import click

from variates_teach.course.folder import Course


@click.command()
@click.argument("homework", metavar="[HW]", required=False)
@click.option(
    "--notebooks-only", is_flag=True, help="Leave the gradebook alone, and make no handout."
)
def command(homework: str | None, notebooks_only: bool) -> None:
    """Write the student notebooks and the handout zip.

    The handout has the lectures, the library and the homework HW. Without HW, it has all homework.
    """
    course = Course.find()
    from variates_teach.release import release_homework, write_student_copy
    from variates_teach.release.handout import handout_files, handout_zip
    from variates_teach.support.generated_files import write_generated

    homeworks = course.homeworks() if homework is None else [homework]
    for name in homeworks:
        (write_student_copy if notebooks_only else release_homework)(course, name)
        click.echo(f"Released {(course.released / name).relative_to(course.root)}")
    if not notebooks_only:
        stem = f"{homework}-handout" if homework else "handout"
        archive = handout_zip(handout_files(course, homeworks))
        write_generated(course.root / "build", stem, {f"variates-{stem}.zip": archive})
        click.echo(f"Give your students build/variates-{stem}.zip")
