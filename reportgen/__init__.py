"""Worked Ukrainian reports for machine-reliability practicals, from one YAML file per student."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from reportgen.errors import Fault, InputError, ReportgenError

if TYPE_CHECKING:
    from reportgen.batch.build import build
    from reportgen.courses.variant import load
    from reportgen.solution import solve

__all__ = ["Fault", "InputError", "ReportgenError", "build", "load", "solve"]

# Imported on first use, so that `reportgen --help` starts at once.
_HOMES = {"build": "reportgen.batch.build", "load": "reportgen.courses.variant", "solve": "reportgen.solution"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'reportgen' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
