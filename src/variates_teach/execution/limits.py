"""The resource limits for one submission, and the messages for exceeding them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from variates_teach.course.settings import as_table, bad_setting, refuse_unknown
from variates_teach.support.status import Status

LARGEST = 10**7
# After one cell times out, related cells get only this fraction of the time limit.
SECOND_CHANCE = 0.1
# A kernel that ends itself at a limit uses these exit codes to say which limit it was.
EXIT_CODES = {Status.MEMORY: 81, Status.OUTPUT: 82, Status.FILE_SIZE: 83, Status.PROCESSES: 84}


def _limit(default: float, meaning: str) -> Any:
    return field(default=default, metadata={"help": meaning})


@dataclass(frozen=True)
class Limits:
    cell_seconds: float = _limit(60, "Time for one cell.")
    submission_seconds: float = _limit(600, "Time for a whole submission.")
    memory_mb: float = _limit(2048, "Memory for a submission.")
    output_mb: float = _limit(100, "Output of one cell.")
    file_mb: float = _limit(100, "Files that a submission writes.")
    processes: float = _limit(32, "Processes that a submission starts.")

    @classmethod
    def from_settings(
        cls, settings: Mapping[str, Any], cell_seconds: float | None = None
    ) -> "Limits":
        """The limits under [limits] in variates.toml.

        `cell_seconds` is nbgrader's timeout. It sets the time limits that variates.toml omits.
        """
        values = as_table(settings.get("limits", {}), "limits")
        refuse_unknown(values, [limit.name for limit in fields(cls)], "in [limits]")
        for name, value in values.items():
            if not is_limit(value):
                raise bad_setting(f"limits.{name}", value, f"a number above 0, up to {LARGEST:,}")
        if cell_seconds is not None:
            whole = max(cls.submission_seconds, cell_seconds / SECOND_CHANCE)
            times = {"cell_seconds": cell_seconds, "submission_seconds": whole}
            values = {name: min(time, LARGEST) for name, time in times.items()} | values
        return cls(**values)

    def exceeded(self, status: Status) -> str:
        """A phrase such as "needed more than the memory limit of 2048 MB"."""
        processes = math.ceil(self.processes)
        return {
            Status.MEMORY: f"needed more than the memory limit of {self.memory_mb:g} MB",
            Status.OUTPUT: f"printed more than the output limit of {self.output_mb:g} MB",
            Status.FILE_SIZE: f"wrote more than the file size limit of {self.file_mb:g} MB",
            Status.PROCESSES: f"started more than the limit of {processes} processes or threads",
        }[status]


def is_limit(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and 0 < value <= LARGEST
