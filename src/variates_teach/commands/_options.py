"""The command-line options that `grade` and `check` share."""

from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

import click

from variates_teach.execution.limits import LARGEST, Limits, is_limit

Command = TypeVar("Command", bound=Callable[..., Any])


solution_check_option = click.option(
    "--skip-solution-check",
    is_flag=True,
    help="Go on even if your own solution does not earn full marks.",
)


def running_options(command: Command) -> Command:
    """Add --no-isolation, and an option for each limit, to a command."""
    for limit in reversed(fields(Limits)):
        command = click.option(
            f"--{limit.name.replace('_', '-')}",
            type=float,
            metavar="N",
            callback=_check_limit,
            help=f"{limit.metadata['help']} [default: {limit.default}, or variates.toml's]",
        )(command)
    return click.option(
        "--no-isolation", is_flag=True, help="Let the notebook's code use your files and network."
    )(command)


def chosen_limits(
    settings: Mapping[str, Any],
    options: Mapping[str, float | None],
    cell_seconds: float | None = None,
) -> Limits:
    given = {name: value for name, value in options.items() if value is not None}
    return replace(Limits.from_settings(settings, cell_seconds), **given)


def _check_limit(context: click.Context, option: click.Parameter, value: Any) -> Any:
    if value is not None and not is_limit(value):
        raise click.BadParameter(f"{value:g} is not a number above 0, up to {LARGEST:,}.")
    return value
