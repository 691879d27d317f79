"""Judges somebody else's implementation, and names its mistake. See docs/validation.md."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from nr_port.validation._cases.case import Case
from nr_port.validation._reports.report import Failure, Report

if TYPE_CHECKING:
    from nr_port.validation._cases.suites import cases
    from nr_port.validation._run import assert_valid, validate

__all__ = ["Case", "Failure", "Report", "assert_valid", "cases", "validate"]

# Where pickles from 0.1.0 look for these classes.
sys.modules[f"{__name__}._case"] = sys.modules[Case.__module__]
sys.modules[f"{__name__}._report"] = sys.modules[Report.__module__]

# Loaded on first use, so that a subject's process can start again quickly after a crash.
_LATE = {"cases": "_cases.suites", "assert_valid": "_run", "validate": "_run"}


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LATE[name]}"), name)
