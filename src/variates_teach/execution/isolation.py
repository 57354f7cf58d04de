"""How well student code is kept from the grader's machine, in words for the grader."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Isolation:
    level: str
    reason: str = ""

    @classmethod
    def full(cls) -> "Isolation":
        return cls("full")

    @classmethod
    def partial(cls, reason: str) -> "Isolation":
        return cls("partial", reason)

    @classmethod
    def none(cls, reason: str) -> "Isolation":
        return cls("none", reason)

    @property
    def warning(self) -> str:
        return {
            "full": "",
            "partial": f"Isolation is partial: {self.reason}. See docs/isolation.md.",
            "none": f"There is no isolation: {self.reason}. Student code runs as you, with your "
            "files and your network. See docs/isolation.md.",
        }[self.level]
