"""What can go wrong, in a form that can be shown to someone who doesn't program."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Fault:
    """One thing wrong with one file."""

    cause: str
    fix: str = ""
    file: Path | None = None
    line: int | None = None
    key: str = ""
    value: str | None = None

    def __str__(self) -> str:
        place = f"{self.file}, line {self.line}" if self.file and self.line else str(self.file or "")
        subject = self.key if self.value is None else f"{self.key} = {self.value}".removeprefix(" = ")
        message = ": ".join(part for part in (place, subject, self.cause) if part)
        return f"{message}. {self.fix}." if self.fix else f"{message}."


class ReportgenError(Exception):
    """A failure that is explained by its faults, with no need of a traceback."""

    def __init__(self, faults: Fault | Iterable[Fault]) -> None:
        self.faults = (faults,) if isinstance(faults, Fault) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class InputError(ReportgenError):
    """A variant or course file was refused."""


class RenderError(ReportgenError):
    """The data are sound, but the report could not be printed correctly."""
