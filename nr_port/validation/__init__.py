"""Tests your own implementation, and names its mistake if it has one. See docs/validation.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from nr_port._support.old_paths import keep_old_paths as _keep_old_paths
from nr_port.validation._cases.case import Case
from nr_port.validation._diagnosis.failure import Failure
from nr_port.validation._reports.findings import Verdict as _Verdict
from nr_port.validation._reports.locations import Location
from nr_port.validation._reports.report import Report

if TYPE_CHECKING:
    from nr_port.validation._cases.suites import cases
    from nr_port.validation._run import assert_valid, validate

__all__ = ["Case", "Failure", "Location", "Report", "assert_valid", "cases", "validate"]

# Loaded on first use, so that a subject's process can start again quickly after a crash.
_LATE = {"cases": "_cases.suites", "assert_valid": "_run", "validate": "_run"}


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LATE[name]}"), name)


_keep_old_paths(
    __name__,
    "_case _cases _report",
    {each.__name__: each for each in (Case, Failure, Report, _Verdict, __getattr__)},
)
