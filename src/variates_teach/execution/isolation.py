"""The level of isolation (full, partial or none), and the warning to show for it."""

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
