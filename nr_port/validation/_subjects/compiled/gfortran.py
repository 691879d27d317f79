"""Chooses the compiler for a user's Fortran. It must be gfortran, whose parse tree we read."""

import os
import shutil
import subprocess
from contextlib import suppress

_NAMES = ("gfortran", *(f"gfortran-{version}" for version in range(30, 8, -1)))
_REASON = "interfaces are read from gfortran's parse tree"


def find_gfortran() -> str:
    """FC if that is a gfortran, or else the plain one, or else the newest such as gfortran-11."""
    wanted = os.environ.get("FC")
    if wanted and _is_gfortran(wanted):
        return wanted
    if found := next(filter(shutil.which, _NAMES), None):
        return found
    not_fc = f"; FC={wanted} will not do, as {_REASON}" if wanted else ""
    raise ValueError(f"Fortran source needs gfortran, which is not on the PATH{not_fc}")


def notes_on_fc() -> list[str]:
    wanted, used = os.environ.get("FC"), find_gfortran()
    if wanted in (None, "", used):
        return []
    return [
        f"It was compiled by {used}. FC={wanted} is not a gfortran that can be run, and {_REASON}."
    ]


def _is_gfortran(program: str) -> bool:
    with suppress(OSError):
        return b"GNU Fortran" in subprocess.run([program, "--version"], capture_output=True).stdout
    return False
