"""Runs a function in JavaScript, R or Octave through that language's program in this folder."""

import shutil
from collections.abc import Collection
from dataclasses import replace
from importlib import resources
from pathlib import Path
from typing import Any

from nr_port.validation._cases.case import Case
from nr_port.validation._subjects.answers import Answer
from nr_port.validation._subjects.child import ChildSubject
from nr_port.validation._subjects.harnesses.octave import OctaveSubject
from nr_port.validation._subjects.spellings import all_spellings

_NODE = ("Node.js", ("node", "nodejs"), "harness.cjs")
# By suffix: the runtime, the names of its program, and the harness.
LANGUAGES = {
    **dict.fromkeys((".js", ".mjs", ".cjs"), _NODE),
    ".r": ("R", ("Rscript",), "harness.R"),
    ".m": ("Octave", ("octave-cli", "octave"), "nr_port_harness.m"),
}


class SentHexadecimal(ChildSubject):
    """R reads some decimals one bit wrong, but hexadecimal exactly."""

    def ask(self, case: Case, precision: str) -> Answer:
        arguments = {name: _hexadecimal(value) for name, value in case.arguments.items()}
        return super().ask(replace(case, arguments=arguments), precision)


def _hexadecimal(value: Any) -> Any:
    if isinstance(value, list):
        return [_hexadecimal(item) for item in value]
    return value if isinstance(value, str) else float(value).hex()


def harnessed(
    file: str, function: str, target: str, timeout: float, scratch: Path, others: Collection[Path]
) -> ChildSubject:
    """`others` are the files of the rest of a class."""
    runtime, programs, harness = LANGUAGES[Path(file).suffix.lower()]
    if not (program := next(filter(None, map(shutil.which, programs)), None)):
        raise ValueError(f"{file} needs {runtime}, but {programs[0]} is not on the PATH")
    script = resources.files("nr_port.validation") / "_subjects" / "harnesses" / harness
    if runtime == "Octave":
        start = [program, "--quiet", "--no-history", "--path", str(Path(str(script)).parent)]
        command = [*start, "--eval", Path(harness).stem]
        return OctaveSubject(file, function, target, command, timeout, scratch, others)
    command = [program, str(script), str(Path(file).resolve()), function, *all_spellings(target)]
    kind = SentHexadecimal if runtime == "R" else ChildSubject
    subject = kind(f"{file}:{function}", command, timeout, greets=True)
    subject.takes_python_types = False
    return subject
