"""Runs a function in JavaScript or R through the small program for that language in this folder."""

import shutil
from dataclasses import replace
from importlib import resources
from pathlib import Path
from typing import Any

from nr_port.validation._cases.case import Case
from nr_port.validation._subjects.answers import Answer
from nr_port.validation._subjects.child import ChildSubject
from nr_port.validation._subjects.spellings import all_spellings

_NODE = ("Node.js", ("node", "nodejs"), "harness.cjs")
# By suffix: the runtime, the names of its program, and the harness.
LANGUAGES = {".js": _NODE, ".mjs": _NODE, ".cjs": _NODE, ".r": ("R", ("Rscript",), "harness.R")}


class SentHexadecimal(ChildSubject):
    """R reads some decimals one bit wrong, but hexadecimal exactly."""

    def ask(self, case: Case, precision: str) -> Answer:
        arguments = {name: _hexadecimal(value) for name, value in case.arguments.items()}
        return super().ask(replace(case, arguments=arguments), precision)


def _hexadecimal(value: Any) -> Any:
    if isinstance(value, list):
        return [_hexadecimal(item) for item in value]
    return value if isinstance(value, str) else float(value).hex()


def has_harness(file: str) -> bool:
    suffix = Path(file).suffix
    # A Python module may be called package.r or package.js.
    is_module = not Path(file).exists() and Path(file.replace(".", "/") + ".py").exists()
    return suffix.lower() in LANGUAGES and not is_module


def harnessed(file: str, function: str, target: str, timeout: float) -> ChildSubject:
    runtime, programs, harness = LANGUAGES[Path(file).suffix.lower()]
    if not Path(file).is_file():
        raise ValueError(f"{file} does not exist")
    if not (program := next(filter(None, map(shutil.which, programs)), None)):
        raise ValueError(f"{file} needs {runtime}, but {programs[0]} is not on the PATH")
    script = resources.files("nr_port.validation") / "_subjects" / "harnesses" / harness
    command = [program, str(script), str(Path(file).resolve()), function, *all_spellings(target)]
    kind = SentHexadecimal if runtime == "R" else ChildSubject
    subject = kind(f"{file}:{function}", command, timeout, greets=True)
    subject.takes_python_types = False
    return subject
