"""Every command line and every setting of a release is still understood."""

import importlib.util
import json
import math
import re
import shutil

from tests.promises.records import variates
from tools.release_record.commands import describe_commands


def accepts_as_much(released, today):
    return (
        today is not None
        and all(today.get(key) == released.get(key) for key in ("values", "type", "default"))
        and today["required"] <= released["required"]
        and set(released.get("choices", [])) <= set(today.get("choices", []))
        and today.get("min", -math.inf) <= released.get("min", -math.inf)
        and today.get("max", math.inf) >= released.get("max", math.inf)
    )


def parameters(command):
    return {**dict(enumerate(command["arguments"], start=1)), **command["flags"]}


def test_every_command_takes_what_it_took(release):
    released, today = json.loads((release / "commands.json").read_bytes()), describe_commands()
    assert set(released) <= set(today)
    faults = []
    for name in released:
        old, new = parameters(released[name]), parameters(today[name])
        faults += [(name, key) for key in old if not accepts_as_much(old[key], new.get(key))]
        faults += [(name, key) for key in new if key not in old and new[key]["required"]]
    assert faults == []


def test_the_module_that_gradescope_starts_is_there(release):
    script = (release / "course/autograder/gradescope/run_autograder").read_text("utf-8")
    (module,) = re.findall(r" -m (\S+)", script)
    assert importlib.util.find_spec(f"{module}.__main__")


def test_every_setting_is_accepted_and_read(release, course):
    """A setting that is read refuses a list as its value. One that is ignored would not."""
    settings = (release / "settings.toml").read_text("utf-8")
    for homework in set(re.findall(r"^\[deadlines\.(\w+)", settings, re.MULTILINE)):
        shutil.copytree(course / "solutions/hw01", course / "solutions" / homework)
    commands = {
        "collect": ["collect", "hw03", release / "downloads/hw03-1-moodle"],
        "deadlines": ["export", "hw03", "--output", "marks.csv"],
        "limits": ["grade", "hw03"],
    }
    lines = list(re.finditer(r"^(\w+) = .*", settings, re.MULTILINE))
    assert len(lines) >= 20
    for line in lines:
        table = re.findall(r"^\[(\w+)", settings[: line.start()], re.MULTILINE)[-1]
        if table != "course":
            spoilt = f"{settings[: line.start()]}{line[1]} = []{settings[line.end() :]}"
            (course / "variates.toml").write_text(spoilt, "utf-8")
            assert re.search(rf"{line[1]}.*\[\]", variates(course, *commands[table], expect=1))

    (course / "variates.toml").write_text(settings, "utf-8")
    variates(course, *commands["collect"])
    variates(course, *commands["deadlines"])
