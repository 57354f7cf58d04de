import click

from variates_teach.course.folder import Course
from variates_teach.support.terminal import say, say_list, warn
from variates_teach.support.wording import count


@click.command()
@click.argument("homework")
@click.option("--encoding", help="The roster's code page, such as cp1250, if it is not Unicode.")
def command(homework: str, encoding: str | None) -> None:
    """Write a feedback page for each student, and a report on the class."""
    course = Course.find()
    course.source_notebooks(homework)

    from variates_teach.feedback.writer import write_feedback

    written = write_feedback(course, homework, encoding)
    notebook = course.source_notebooks(homework)[0].stem
    pages = course.feedback(homework, "STUDENT") / f"{notebook}.html"
    say(f"Wrote {count(len(written.pages), 'page')}: {pages.relative_to(course.root)}")
    say(f"All of them, to upload: {written.bundle.relative_to(course.root)}")
    say(f"Class report: {written.report.relative_to(course.root)}")
    unsettled = [str(gap) for gap in written.marks.unsettled()]
    say_list("Warning: marks that are absent or not final", unsettled, err=True)
    warn(written.marks.warnings)
