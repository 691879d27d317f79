"""From what the command line names to subjects in child processes, one for each target."""

import shutil
import subprocess
from collections.abc import Collection, Iterator, Sequence
from importlib import metadata, resources
from pathlib import Path

from nr_port import __version__
from nr_port._support.command_line import split_command
from nr_port.validation._subjects.child import ChildSubject
from nr_port.validation._subjects.compiled.entries import c_function
from nr_port.validation._subjects.entry import Entry, WorkerSubject
from nr_port.validation._subjects.harnesses import (
    LANGUAGES,
    SentHexadecimal,
    harnessed,
    has_harness,
)
from nr_port.validation._subjects.ready_made import BOOK_SUBJECTS, READY_MADE, targets_of

_OF_C = (".c", ".cpp", ".cc", ".cxx")
SUFFIXES = (".py", *LANGUAGES, *_OF_C)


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
        file, _, function = name.rpartition(":")
        if Path(file).suffix.lower() == ".c" or (
            Path(file).suffix.lower() in _OF_C and Path(file).exists()
        ):
            yield from c_function(
                file, function, needed(targets), precision, timeout, scratch, others
            )
            return
        for target in needed(targets):
            if has_harness(file):
                subject = harnessed(file, function, target, timeout)
            else:
                subject = WorkerSubject(
                    name, "classmate" if others else "python", name, target, timeout
                )
            yield Entry(subject, target, precision, len(targets))
        return
    if unknown := [target for target in targets if target not in targets_of(name)]:
        raise ValueError(f"{name} has no {unknown[0]}, only {', '.join(targets_of(name))}")
    label = f"{name} {_version(name)}"
    targets = targets or READY_MADE[name]
    precision = precision or ("single" if name in BOOK_SUBJECTS else None)
    for target in targets:
        if name == "r":
            script = resources.files("nr_port.validation") / "subject.R"
            subject = SentHexadecimal(
                label, ["Rscript", str(script), "defaults"], timeout, greets=False
            )
        else:
            subject = WorkerSubject(label, "ready", name, target, timeout)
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
