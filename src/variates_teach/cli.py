"""The entry point of `variates`. A command's module is imported only when it is used."""

import importlib
import pkgutil
from collections.abc import Sequence
from typing import Any

import click

from variates_teach import commands
from variates_teach.course.folder import Course
from variates_teach.support.errors import CourseError
from variates_teach.support.startup import skip_slow_optional_import
from variates_teach.support.utf8_mode import refuse_other_encodings, restart_in_utf8_mode

CLASS_COMMANDS = ("collect", "grade", "feedback", "export")


class Commands(click.Group):
    def main(self, args: Sequence[str] | None = None, *more: Any, **options: Any) -> Any:
        # A caller that passes the arguments is another program, which must not be restarted.
        if args is None:
            restart_in_utf8_mode()
        return super().main(args, *more, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        names = (module.name for module in pkgutil.iter_modules(commands.__path__))
        return sorted(name for name in names if not name.startswith("_"))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        skip_slow_optional_import()
        command: click.Command = importlib.import_module(f"{commands.__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except CourseError as error:
            raise click.ClickException(str(error)) from None
        except OSError as error:
            if error.filename is None:
                raise
            raise click.ClickException(f"{error.filename}: {error.strerror}") from None


@click.group(cls=Commands)
@click.version_option(package_name="variates", prog_name="variates")
@click.pass_context
def main(context: click.Context) -> None:
    """Teach and grade the Variates course. Run commands from the course folder."""
    if context.invoked_subcommand in CLASS_COMMANDS:
        try:
            course = Course.find()
        except CourseError:
            # The subcommand reports this error itself, and its --help needs no course.
            return
        refuse_other_encodings(course.class_folder)
