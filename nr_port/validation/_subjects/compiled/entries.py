"""From --fortran, --c and file.c:function to a subject for each target.

What is compiled goes into `scratch`, a folder that must outlast the subjects.
"""

import tempfile
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from nr_port._book.routines import ROUTINES, helpers_of
from nr_port.validation._subjects.compiled import shared_library
from nr_port.validation._subjects.compiled.building import Build, HiddenError, Library
from nr_port.validation._subjects.compiled.c_build import CBuild
from nr_port.validation._subjects.compiled.c_files import CFile, read_files
from nr_port.validation._subjects.compiled.cpp_build import CppBuild, is_third_edition
from nr_port.validation._subjects.compiled.fortran_build import PROMOTIONS, FortranBuild
from nr_port.validation._subjects.compiled.gfortran import notes_on_fc
from nr_port.validation._subjects.compiled.interfaces import C, arguments_of
from nr_port.validation._subjects.compiled.sources import C_SUFFIXES, FORTRAN_SUFFIXES, Folder
from nr_port.validation._subjects.compiled.subject import CLOSE, CompiledSubject
from nr_port.validation._subjects.entry import Entry
from nr_port.validation._subjects.subject import Lineage, NotJudgedError, Unavailable

# From a target, and the helpers to borrow from us, to its subject and that subject's precision.
Maker = Callable[[str, Collection[str]], tuple[CompiledSubject, str]]


def fortran(
    path: str,
    targets: Sequence[str],
    precision: str | None,
    timeout: float,
    scratch: Path,
    prefix: str = "",
    preferred: Sequence[str] = (),
) -> Iterator[Entry]:
    _check("--fortran", path, targets)
    if Path(path).is_file() and Path(path).suffix.lower() not in FORTRAN_SUFFIXES:
        if prefix:
            raise ValueError("--prefix needs sources, not a library")
        yield from _shared_library(path, targets, precision, timeout, preferred)
        return

    @cache
    def build(*promotion: str) -> FortranBuild:
        return FortranBuild(Path(path), prefix, Path(tempfile.mkdtemp(dir=scratch)), promotion)

    def make(target: str, borrowed: Collection[str]) -> tuple[CompiledSubject, str]:
        library, notes = build().library(target, borrowed), []
        for promotion in PROMOTIONS:
            if (library.precision, precision) == ("single", "double"):
                with suppress(NotJudgedError):
                    library = build(*promotion).library(target, borrowed)
                    notes = ["Its REAL was compiled as double precision."]
        return _subject(path, target, library, timeout, notes + notes_on_fc()), library.precision

    yield from _entries(path, _found(path, build(), prefix), targets, precision, make, preferred)


def c_family(
    path: str,
    targets: Sequence[str],
    precision: str | None,
    timeout: float,
    scratch: Path,
    prefix: str = "",
    preferred: Sequence[str] = (),
) -> Iterator[Entry]:
    _check("--c", path, targets)
    folder = Folder(Path(path), C_SUFFIXES, "C or C++")
    files = read_files(folder)
    kind = _kind_of_build(path, folder, files)
    build = kind(folder, files, prefix, scratch)

    def make(target: str, borrowed: Collection[str]) -> tuple[CompiledSubject, str]:
        if isinstance(build, CBuild):
            return _from_its_first_index(path, target, build, prefix + target, timeout, borrowed)
        library = build.library(target)
        return _subject(path, target, library, timeout), library.precision

    yield from _entries(path, _found(path, build, prefix), targets, precision, make, preferred)


def c_function(
    path: str,
    name: str,
    targets: Sequence[str],
    precision: str | None,
    timeout: float,
    scratch: Path,
) -> Iterator[Entry]:
    if not Path(path).is_file():
        raise ValueError(f"{path} does not exist")
    if "ks2d" in targets:
        raise ValueError("a C function for ks2d takes the book's arguments: use --as ks2d2s")
    folder = Folder(Path(path), C_SUFFIXES, "C")
    label = f"{path}:{name}"
    build = CBuild(folder, read_files(folder), "", scratch)

    def make(target: str, borrowed: Collection[str]) -> tuple[CompiledSubject, str]:
        if target in ROUTINES:
            return _from_its_first_index(label, target, build, name, timeout, borrowed)
        library = build.library(target, first=0, name=name)
        subject = CompiledSubject(label, library.path, target, timeout)
        subject.takes_python_types = False
        return subject, precision or library.precision

    yield from _entries(label, targets, targets, precision, make)


def _shared_library(
    path: str,
    targets: Sequence[str],
    precision: str | None,
    timeout: float,
    preferred: Sequence[str],
) -> Iterator[Entry]:
    def make(target: str, borrowed: Collection[str]) -> tuple[CompiledSubject, str]:
        subject = CompiledSubject(path, Path(path).resolve(), target, timeout)
        try:
            return subject, shared_library.precision_shown(subject, precision)
        except NotJudgedError:
            subject.close()
            raise

    if not (found := shared_library.routines_in(path, timeout)):
        raise ValueError(f"{path} has none of the book's routines, as symbols such as pearsn_")
    return _entries(path, found, targets, precision, make, preferred)


def _check(flag: str, path: str, targets: Sequence[str]) -> None:
    if not Path(path).exists():
        raise ValueError(f"{flag}: {path} does not exist")
    if strangers := [target for target in targets if target not in ROUTINES]:
        raise ValueError(
            f"with {flag}, --as takes a book routine such as spear, not {strangers[0]!r}"
        )


def _kind_of_build(path: str, folder: Folder, files: list[CFile]) -> type[CBuild | CppBuild]:
    own = [each for each in files if folder.is_subject(each.file)]
    in_c = [each for each in own if each.file.suffix.lower() == ".c"]
    if len(in_c) < len(own) and any(map(is_third_edition, files)):
        if any(each.file.stem.lower() in ROUTINES for each in in_c):
            raise ValueError(f"{path} holds both the C and the C++ edition; give the folder of one")
        return CppBuild
    if not in_c and any("NR::" in each.text for each in own):
        raise ValueError(f"{path} holds the second edition in C++, which only --cmd can reach")
    return CBuild


def _found(path: str, build: Build, prefix: str) -> list[str]:
    if found := [target for target in ROUTINES if build.has(target)]:
        return found
    likely = _commonest_prefix(build.names)
    hint = f"; for names such as {likely}pearsn, give --prefix {likely}" * bool(likely)
    under = f" with the prefix {prefix}" * bool(prefix)
    raise ValueError(f"{path} has none of the book's routines{under}{hint}")


def _commonest_prefix(names: Collection[str]) -> str:
    prefixes = [
        name.removesuffix(t) for name in sorted(names) for t in ROUTINES if name.endswith(t)
    ]
    return max(prefixes, key=prefixes.count, default="")


def _entries(
    path: str,
    found: Sequence[str],
    targets: Sequence[str],
    wanted: str | None,
    make: Maker,
    preferred: Sequence[str] = (),
) -> Iterator[Entry]:
    """With no targets named, they are those of `preferred` that were found, or else all."""
    if absent := [target for target in targets if target not in found]:
        raise ValueError(f"{path} has no {absent[0]}, only {', '.join(found)}")
    chosen, hidden = targets or [each for each in preferred if each in found] or found, []
    for target in chosen:
        try:
            subject, own = make(target, ())
        except NotJudgedError as error:
            entry = Entry(Unavailable(path, str(error)), target, wanted, len(chosen))
            if isinstance(error, HiddenError) and not targets:
                hidden.append(entry)
            else:
                yield entry
            continue
        if wanted not in (None, own):
            subject.close()
            raise ValueError(f"{target} in {path} works in {own} precision, not {wanted}")
        helpers = tuple(each for each in helpers_of(target) if each in found)
        rebuilt = partial(_rebuilt, make, target)
        yield Entry(subject, target, own, len(chosen), subject.lineage, helpers, rebuilt)
    # A routine's private helpers are tried through it, so they matter only if there is no other.
    if len(hidden) == len(chosen):
        yield from hidden


def _rebuilt(make: Maker, target: str, borrowed: Collection[str]) -> CompiledSubject:
    return make(target, borrowed)[0]


def _subject(
    path: str, target: str, library: Library, timeout: float, notes: Sequence[str] = ()
) -> CompiledSubject:
    subject = CompiledSubject(path, library.path, target, timeout)
    subject.missing = library.missing
    subject.notes += [
        *notes,
        *library.notes,
        *[f"In its source, {library.fault}."] * bool(library.fault),
    ]
    edition = library.edition
    # Promotion changes nothing where all is double already.
    other_bits = "" if (edition, library.precision) == (C, "double") else edition.other_bits
    subject.lineage = Lineage(edition.name, library.origin, other_bits, bool(library.fault))
    return subject


def _from_its_first_index(
    path: str, target: str, build: CBuild, name: str, timeout: float, borrowed: Collection[str]
) -> tuple[CompiledSubject, str]:
    """The book's arrays start at index 1 and some forks' at 0, which no prototype shows."""
    library = build.library(target, borrowed, 1, name)
    subject = _subject(path, target, library, timeout)
    has_arrays = "length" in arguments_of(target).values()
    if has_arrays and (distance := subject.distance_from_book(library.precision)) > CLOSE / 10:
        notes = ["Its arrays start at index 0, not 1 as in the book."]
        other = _subject(path, target, build.library(target, borrowed, 0, name), timeout, notes)
        if other.distance_from_book(library.precision) < distance / 10:
            subject, other = other, subject
        other.close()
    return subject, library.precision
