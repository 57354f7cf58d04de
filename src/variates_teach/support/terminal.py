"""Printing text that may hold students' names and file names."""

import sys
from collections.abc import Iterable, Sequence

import click

from variates_teach.support.wording import printable


def say(text: str, *, err: bool = False) -> None:
    """Print one line, with control characters replaced. A leading newline adds a blank line."""
    line = "\n" * text.startswith("\n") + printable(text.removeprefix("\n"))
    encoding = (sys.stderr if err else sys.stdout).encoding or "utf-8"
    click.echo(line.encode(encoding, errors="replace").decode(encoding), err=err)


def say_list(title: str, lines: Sequence[str], *, err: bool = False) -> None:
    if lines:
        say(f"\n{title}:", err=err)
        for line in lines:
            say(f"  {line}", err=err)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"\nWarning: {warning}", err=True)
