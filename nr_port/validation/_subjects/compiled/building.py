"""What the builds for Fortran, C and C++ share: running a compiler, and linking what is needed."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from nr_port.validation._subjects.compiled.interfaces import Edition
from nr_port.validation._subjects.compiled.sources import Folder
from nr_port.validation._subjects.subject import NotJudgedError

FLAGS = ["-O1", "-fPIC", "-ffp-contract=off", "-w", "-ffunction-sections"]
# A routine must call its own folder's erf or select, not the C library's.
_LINK_FLAGS = {
    "linux": [
        "-Wl,-Bsymbolic,--allow-multiple-definition,--gc-sections,--no-undefined",
        "-Wl,--no-demangle",
    ],
    "darwin": ["-Wl,-dead_strip"],
    "win32": ["-static", "-Wl,--allow-multiple-definition,--export-all-symbols"],
}
UNDEFINED = "no file defines it"
_PLACE = re.compile(r"^(.+?):(\d+):\d+(?:-\d+)?:(.*)")


class HiddenError(NotJudgedError):
    """The routine is private, or lies inside another."""


@dataclass
class Library:
    """A shared library with a wrapper for one routine."""

    path: Path
    precision: str
    # None if its arguments are not those of any edition.
    edition: Edition | None
    # The routine's name and file.
    origin: str
    # Routines that it may call but that could not be had, and why not.
    missing: dict[str, NotJudgedError] = field(default_factory=dict)
    # The helpers of ours that it was linked with.
    stubbed: set[str] = field(default_factory=set)
    # The calls in it that mix precisions, in words.
    fault: str = ""
    notes: list[str] = field(default_factory=list)


class Build(Protocol):
    folder: Folder

    @property
    def helpers(self) -> Collection[str]:
        """Those that we could lend, and that some file of the folder seems to define."""

    @property
    def names(self) -> Collection[str]:
        """The names that the subject's files seem to define, going by their text."""

    def versions(self, target: str) -> list[list[str]]:
        """For each way in which the routine is defined, the files that have it."""

    def library(self, target: str, borrowed: Collection[str] = (), version: int = 0) -> Library:
        """Raises NotJudgedError if it cannot be built, or fits no edition.

        Ours stand in for helpers that are missing and, where they can, for those in `borrowed`.
        """


class CompileError(NotJudgedError):
    """Its message is the compiler's first complaint, and `output` has them all."""

    def __init__(self, message: str, output: str = "") -> None:
        super().__init__(message)
        self.output = output


class Compiler:
    def __init__(self, names: Sequence[str], language: str, scratch: Path) -> None:
        if not (program := next(filter(None, map(shutil.which, names)), "")):
            raise ValueError(f"{language} needs {names[0]}, which is not on the PATH")
        self.program, self.scratch = os.path.abspath(program), scratch
        self._files = 0

    def new_file(self, suffix: str, text: str = "") -> Path:
        self._files += 1
        path = self.scratch / f"{self._files}{suffix}"
        path.write_bytes(text.encode("latin-1", "replace"))
        return path

    def run(self, *arguments: str | Path, attempts: Sequence[Sequence[str]] = ((),)) -> str:
        """Returns what it prints. Each attempt is a set of flags, tried until one succeeds."""
        complaints = []
        for flags in attempts:
            done = self._finished([self.program, *flags, *arguments])
            if done.returncode == 0:
                return done.stdout
            complaints.append(done.stderr)
        raise CompileError(_first_complaint(complaints[0]), complaints[0])

    def link(self, *inputs: str | Path) -> Path:
        library = self.new_file(".dll" if sys.platform == "win32" else ".so")
        flags = _LINK_FLAGS.get(sys.platform, _LINK_FLAGS["linux"])
        self.run("-shared", *FLAGS, *flags, *inputs, "-lm", "-o", library)
        return library

    def symbols(self, path: Path) -> "Object":
        if not shutil.which("nm"):
            raise ValueError("nm, which comes with the compiler's binutils, is not on the PATH")
        found = Object(path, set(), set(), set())
        for name, kind, *_ in map(
            str.split, self._finished(["nm", "-gP", path]).stdout.splitlines()
        ):
            name = name.removeprefix("_") if sys.platform == "darwin" else name
            {"U": found.needs, "C": found.commons}.get(kind, found.defines).add(name)
        return found

    def _finished(self, command: Sequence[str | Path]) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            command,
            cwd=self.scratch,
            env=os.environ | {"GCC_COLORS": ""},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="latin-1",
        )


def _first_complaint(output: str) -> str:
    """Goes by the layout of the messages, since their words depend on the user's language."""
    output = output.encode("latin-1").decode(errors="replace")
    # Echoed source and notes on it are indented.
    lines = [line.rstrip() for line in output.splitlines() if line[:1].strip()]
    for index, line in enumerate(lines):
        if (place := _PLACE.match(line)) and not place[3].startswith("  "):
            words = place[3].strip() or next((s for s in lines[index:] if not _PLACE.match(s)), "")
            return f"{place[1]}, line {place[2]}: {words}"
    return " ".join(lines[:2]) or "the compiler failed"


def line_marker(number: int, file: str) -> str:
    """Makes the compiler's messages point to the user's file, not to our copy."""
    return '# {} "{}"'.format(number, re.sub(r'[^ -~]|["\\]', "?", file))


class Object(NamedTuple):
    path: Path
    defines: set[str]
    needs: set[str]
    # Variables without a value, which another object may give them.
    commons: set[str]


def gathered(
    first: Sequence[Object], supplier: Callable[[str, Object], Sequence[Object]]
) -> list[Object]:
    """With all that they need. `supplier` gives the objects for a symbol that one of them wants."""
    chosen, asked = list(first), set()
    for wanting in chosen:  # grows as it goes
        for symbol in sorted(wanting.needs | wanting.commons):
            if symbol not in asked and not any(symbol in each.defines for each in chosen):
                asked.add(symbol)
                chosen += [each for each in supplier(symbol, wanting) if each not in chosen]
    return chosen
