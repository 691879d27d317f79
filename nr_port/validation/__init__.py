"""Judges somebody else's implementation, and names its mistake. See docs/validation.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from nr_port.validation._case import Case
from nr_port.validation._report import Failure, Report

if TYPE_CHECKING:
    from nr_port.validation._cases import cases
    from nr_port.validation._run import assert_valid, validate

__all__ = ["Case", "Failure", "Report", "assert_valid", "cases", "validate"]

# Loaded on first use, so that a subject's process can start again quickly after a crash.
_LATE = {"cases": "_cases", "assert_valid": "_run", "validate": "_run"}


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LATE[name]}"), name)
