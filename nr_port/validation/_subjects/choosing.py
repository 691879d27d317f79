"""From what the command line names to subjects in child processes, one for each target."""

import math
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing
from importlib import metadata, resources
from pathlib import Path
from typing import NamedTuple

from nr_port._book.routines import ROUTINES
from nr_port.validation._bits import book_answer
from nr_port.validation._cases import cases
from nr_port.validation._subjects.child import ChildSubject
from nr_port.validation._subjects.fortran_build import FortranBuild, is_source
from nr_port.validation._subjects.ready_made import BOOK_SUBJECTS, READY_MADE, targets_of
from nr_port.validation._subjects.subject import Subject


class Entry(NamedTuple):
    subject: Subject
    target: str
    precision: str | None


def _worker(name: str, kind: str, source: str, target: str, timeout: float) -> ChildSubject:
    # -P keeps a user's own numpy.py or random.py out of our imports.
    command = [
        sys.executable,
        "-P",
        "-m",
        "nr_port.validation._subjects.worker",
        kind,
        source,
        target,
    ]
    return ChildSubject(name, command, timeout, greets=True)


def _needed(targets: Sequence[str]) -> Sequence[str]:
    if not targets:
        raise ValueError("say what it computes with --as, for example --as spearman")
    return targets


def program(
    command: str, targets: Sequence[str], precision: str | None, timeout: float
) -> Iterator[Entry]:
    words = shlex.split(command)
    if not words or not shutil.which(words[0]):
        raise ValueError(f"--cmd: {(words or [''])[0]!r} is not a program that can be run")
    for target in _needed(targets):
        yield Entry(ChildSubject(command, words, timeout, greets=False), target, precision)


def named(
    name: str, targets: Sequence[str], precision: str | None, timeout: float
) -> Iterator[Entry]:
    if name not in READY_MADE:
        if ":" not in name:
            raise ValueError(
                f"TARGET must be module:function or one of {', '.join(READY_MADE)}, not {name!r}"
            )
        for target in _needed(targets):
            yield Entry(_worker(name, "python", name, target, timeout), target, precision)
        return
    if unknown := [target for target in targets if target not in targets_of(name)]:
        raise ValueError(f"{name} has no {unknown[0]}, only {', '.join(targets_of(name))}")
    label = f"{name} {_version(name)}"
    for target in targets or READY_MADE[name]:
        if name == "r":
            script = resources.files("nr_port.validation") / "subject.R"
            subject = ChildSubject(
                label, ["Rscript", str(script), "defaults"], timeout, greets=False
            )
        else:
            subject = _worker(label, "ready", name, target, timeout)
        yield Entry(subject, target, precision or ("single" if name in BOOK_SUBJECTS else None))


def _version(name: str) -> str:
    if name == "r":
        if not shutil.which("Rscript"):
            raise ValueError("R is not installed: Rscript is not on the PATH")
        return subprocess.check_output(["Rscript", "-e", "cat(format(getRversion()))"], text=True)
    try:
        return metadata.version("nr-port" if name in ("stats", *BOOK_SUBJECTS) else name)
    except metadata.PackageNotFoundError:
        raise ValueError(f"{name} is not installed: run 'pip install {name}'") from None


def fortran(
    path: str, targets: Sequence[str], precision: str | None, timeout: float
) -> Iterator[Entry]:
    if not Path(path).exists():
        raise ValueError(f"--fortran: {path} does not exist")
    if strangers := [target for target in targets if target not in ROUTINES]:
        raise ValueError(
            f"with --fortran, --as takes a book routine such as spear, not {strangers[0]!r}"
        )
    if Path(path).is_file() and not is_source(Path(path)):
        yield from _library(path, targets, precision, timeout)
        return
    with tempfile.TemporaryDirectory() as plain, tempfile.TemporaryDirectory() as wide:
        build, promoted = FortranBuild(Path(path), Path(plain), promote=False), None
        for name, source in build.broken_routines().items():
            if name in targets or not targets:
                raise ValueError(
                    f"{source}, which holds {name}, does not compile: {build.errors[source]}"
                )
        for target in _present(path, targets, build.routines):
            subject = _worker(path, "fortran", str(build.library(target)), target, timeout)
            own = _own_precision(subject, target) or precision or "single"
            if (own, precision) == ("single", "double"):
                subject.close()
                promoted = promoted or FortranBuild(Path(path), Path(wide), promote=True)
                subject = _worker(path, "fortran", str(promoted.library(target)), target, timeout)
                subject.notes.append("Its REAL was compiled as double precision.")
                own = "double"
            if build.errors:
                names = ", ".join(source.name for source in list(build.errors)[:8])
                subject.notes.append(f"Left out, as they do not compile: {names}.")
            yield _entry(subject, target, own, precision)


def _library(
    path: str, targets: Sequence[str], precision: str | None, timeout: float
) -> Iterator[Entry]:
    content = Path(path).read_bytes()
    # Read, not loaded: loading would run its code in this process.
    subjects = {
        name: _worker(path, "fortran", str(Path(path).resolve()), name, timeout)
        for name in ROUTINES
        if f"{name}_\0".encode() in content
    }
    loadable, cause = [], ""
    for name, subject in subjects.items():
        with closing(subject):
            try:
                subject.start()
                loadable.append(name)
            except ValueError as error:
                cause = str(error)
    if cause and not loadable:
        raise ValueError(cause)
    for target in _present(path, targets, loadable):
        subject = _worker(path, "fortran", str(Path(path).resolve()), target, timeout)
        yield _entry(
            subject, target, _own_precision(subject, target) or precision or "single", precision
        )


def _entry(subject: ChildSubject, target: str, own: str, wanted: str | None) -> Entry:
    if wanted not in (None, own):
        subject.close()
        raise ValueError(f"{target} in {subject.name} works in {own} precision, not {wanted}")
    return Entry(subject, target, own)


def _present(path: str, targets: Sequence[str], found: list[str]) -> Sequence[str]:
    if not found:
        raise ValueError(f"{path} has none of the book's routines, as symbols such as pearsn_")
    if absent := [target for target in targets if target not in found]:
        raise ValueError(f"{path} has no {absent[0]}, only {', '.join(found)}")
    return targets or found


def _own_precision(subject: ChildSubject, target: str) -> str | None:
    """Called in the other precision a routine reads garbage, so see which call makes sense."""
    errors = {}
    for precision in ("single", "double"):
        errors[precision] = 0.0
        for case in cases(target, precision=precision)[6:9]:
            got, book = subject.ask(case, precision).outputs, book_answer(case, precision).outputs
            errors[precision] += sum(_apart(got.get(name), value) for name, value in book.items())
        if errors[precision] < 1e-3:
            return precision
        subject.stop()  # the wrong call may have damaged its memory
    best = min(errors, key=errors.__getitem__)
    return best if errors[best] < 0.9 * max(errors.values()) else None


def _apart(got: object, book: object) -> float:
    """From 0 for equal numbers, to 1 for ones of quite different size."""
    if isinstance(got, list) and isinstance(book, list):
        return sum(map(_apart, got, book)) / len(book)
    if not (isinstance(got, float) and isinstance(book, float) and math.isfinite(got)):
        return 1
    return abs(abs(got) - abs(book)) / (max(abs(got), abs(book)) or 1)
