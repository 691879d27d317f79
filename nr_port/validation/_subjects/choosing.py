"""From what the command line names to subjects in child processes, one for each target."""

import re
import shutil
import subprocess
from collections.abc import Collection, Iterator, Sequence
from importlib import metadata, resources
from importlib.util import find_spec
from pathlib import Path

from nr_port import __version__
from nr_port._support.command_line import split_command
from nr_port._support.text import joined
from nr_port.validation._subjects.child import ChildSubject
from nr_port.validation._subjects.compiled.entries import c_function, fortran_function
from nr_port.validation._subjects.compiled.sources import C_SUFFIXES, FORTRAN_SUFFIXES
from nr_port.validation._subjects.entry import Entry, WorkerSubject
from nr_port.validation._subjects.harnesses import LANGUAGES, SentHexadecimal, harnessed
from nr_port.validation._subjects.ready_made import BOOK_SUBJECTS, READY_MADE, targets_of

_SUFFIXES = (".py", *LANGUAGES, *C_SUFFIXES, *FORTRAN_SUFFIXES)


def file_and_function(name: str) -> tuple[str, str]:
    """The function may be named with its C++ namespace, as in a.cpp:stats::pearson."""
    parts = re.fullmatch(r"(.*?):((?:\w+::)*[^:]*)", name, re.S)
    return (parts[1], parts[2]) if parts else ("", name)


def check_ending(file: str) -> None:
    if Path(file).suffix.lower() not in _SUFFIXES:
        raise ValueError(
            f"cannot call a function in {file}: its name ends in none of .py, .R, .m, .js, .mjs, "
            f".cjs, {joined([*C_SUFFIXES, *FORTRAN_SUFFIXES])}. For any other language, give "
            "--cmd a small program that calls the function, like those in docs/languages.md"
        )


def _is_module(file: str) -> bool:
    """A Python module may be called package.r or package.f, like a file."""
    parts = file.split(".")
    if not all(part.isidentifier() for part in parts) or parts[-1].lower() == "py":
        return False
    if len(parts) == 1 or Path(*parts).with_suffix(".py").is_file():
        return True
    return not Path(file).is_file() and (Path(parts[0]).is_dir() or bool(find_spec(parts[0])))


def needed(targets: Sequence[str]) -> Sequence[str]:
    if not targets:
        raise ValueError("use --as to say what the code computes, for example --as spearman")
    return targets


def program(
    command: str, targets: Sequence[str], precision: str | None, timeout: float, scratch: Path
) -> Iterator[Entry]:
    words = split_command(command)
    if not words or not shutil.which(words[0]):
        raise ValueError(f"--cmd: {(words or [''])[0]!r} is not a program that can be run")
    for target in needed(targets):
        yield Entry(
            ChildSubject(command, words, timeout, greets=False), target, precision, len(targets)
        )


def named(
    name: str,
    targets: Sequence[str],
    precision: str | None,
    timeout: float,
    scratch: Path,
    others: Collection[Path] = (),
) -> Iterator[Entry]:
    if name not in READY_MADE:
        if ":" not in name:
            raise ValueError(
                f"{name!r} does not name a function: write FILE:FUNCTION or MODULE:FUNCTION, as in "
                f"mine.py:rho, or name one of {', '.join(READY_MADE)}"
            )
        yield from _function(name, needed(targets), precision, timeout, scratch, others)
        return
    if unknown := [target for target in targets if target not in targets_of(name)]:
        raise ValueError(f"{name} has no {unknown[0]}, only {', '.join(targets_of(name))}")
    label = f"{name} {_version(name)}"
    targets = targets or READY_MADE[name]
    precision = precision or ("single" if name in BOOK_SUBJECTS else None)
    subject: ChildSubject
    for target in targets:
        if name == "r":
            script = resources.files("nr_port.validation") / "subject.R"
            subject = SentHexadecimal(
                label, ["Rscript", str(script), "defaults"], timeout, greets=False
            )
        else:
            subject = WorkerSubject(label, "ready", name, target, timeout)
        yield Entry(subject, target, precision, len(targets))


def _function(
    name: str,
    targets: Sequence[str],
    precision: str | None,
    timeout: float,
    scratch: Path,
    others: Collection[Path],
) -> Iterator[Entry]:
    file, function = file_and_function(name)
    suffix = ".py" if _is_module(file) else Path(file).suffix.lower()
    if suffix != ".py":
        check_ending(file)
        if not Path(file).is_file():
            raise ValueError(f"{file} does not exist")
    if suffix in (*C_SUFFIXES, *FORTRAN_SUFFIXES):
        compiled = c_function if suffix in C_SUFFIXES else fortran_function
        yield from compiled(file, function, targets, precision, timeout, scratch, others)
        return
    for target in targets:
        if suffix in LANGUAGES:
            subject = harnessed(file, function, target, timeout, scratch, others)
        else:
            kind = "classmate" if others else "python"
            subject = WorkerSubject(name, kind, name, target, timeout)
        yield Entry(subject, target, precision, len(targets))


def _version(name: str) -> str:
    if name == "r":
        if not shutil.which("Rscript"):
            raise ValueError("R is not installed: Rscript is not on the PATH")
        return subprocess.check_output(["Rscript", "-e", "cat(format(getRversion()))"], text=True)
    if name in ("stats", *BOOK_SUBJECTS):
        return __version__
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        raise ValueError(f"{name} is not installed: run 'pip install {name}'") from None
