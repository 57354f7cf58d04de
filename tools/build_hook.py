"""A build hook that puts the course template into the wheel, for `variates init`."""

import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CourseTemplate(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        sys.path.insert(0, str(root / "src"))
        from variates_teach.course.template import PACKED_AS, template_files

        for name in template_files(root):
            packed = Path("variates_teach", PACKED_AS, name)
            build_data["force_include"][str(root / name)] = packed.as_posix()
