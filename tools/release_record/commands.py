"""The commands of `variates`, with their arguments and flags, as plain data."""

from typing import Any

import click

from variates_teach.cli import main


def describe_commands() -> dict[str, Any]:
    context = click.Context(main)
    commands = {"variates": _describe(main)}
    for name in main.list_commands(context):
        command = main.get_command(context, name)
        assert command is not None
        commands[f"variates {name}"] = _describe(command)
    return commands


def _describe(command: click.Command) -> dict[str, Any]:
    return {
        "arguments": [_values(p) for p in command.params if isinstance(p, click.Argument)],
        "flags": {
            spelling: _values(parameter)
            for parameter in command.params
            if isinstance(parameter, click.Option)
            for spelling in (*parameter.opts, *parameter.secondary_opts)
        },
    }


def _values(parameter: click.Parameter) -> dict[str, Any]:
    """A parameter's type, default, allowed values and number of values (-1 is any number)."""
    info = parameter.to_info_dict()
    default, kind = info["default"], info["type"]
    described = {
        "values": 0 if info.get("is_flag") else info["nargs"],
        "type": kind["param_type"].removesuffix("Range"),
        "required": info["required"],
        "default": None if default is None or default is False else str(default),
        "choices": list(kind["choices"]) if "choices" in kind else None,
        "min": kind.get("min"),
        "max": kind.get("max"),
    }
    return {key: value for key, value in described.items() if value is not None}
