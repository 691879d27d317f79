"""From --fortran, --c, file.c:function and file.f90:function to a subject for each target.

What is compiled goes into `scratch`, a folder that must outlast the subjects.
"""

import tempfile
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from nr_port._book.routines import ROUTINES
from nr_port._variants.targets import STATISTICS
from nr_port.validation._subjects.compiled import shared_library
from nr_port.validation._subjects.compiled.building import Build, Library
from nr_port.validation._subjects.compiled.c_build import CBuild, Firsts
from nr_port.validation._subjects.compiled.c_files import read_files
from nr_port.validation._subjects.compiled.choosing import (
    Contents,
    Version,
    entries_of,
    under_a_prefix,
)
from nr_port.validation._subjects.compiled.cpp_build import CppBuild, third_editions_files
from nr_port.validation._subjects.compiled.fortran_build import PROMOTIONS, FortranBuild
from nr_port.validation._subjects.compiled.gfortran import notes_on_fc
from nr_port.validation._subjects.compiled.interfaces import C, arguments_of
from nr_port.validation._subjects.compiled.lending import UTILITIES, helper_arguments
from nr_port.validation._subjects.compiled.namesakes import TryingNamesakes
from nr_port.validation._subjects.compiled.sources import C_SUFFIXES, FORTRAN_SUFFIXES, Folder
from nr_port.validation._subjects.compiled.subject import CompiledSubject
from nr_port.validation._subjects.entry import Entry
from nr_port.validation._subjects.subject import Lineage, NotJudgedError
from nr_port.validation._subjects.trial_calls import CLOSE

# From a target, the place of one of its versions, and the helpers to borrow from us.
Maker = Callable[[str, int, Collection[str]], CompiledSubject]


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

    folder = Folder(Path(path), FORTRAN_SUFFIXES, "Fortran")

    def read(prefix: str) -> Contents:
        return _contents([_fortran_maker(path, folder, precision, timeout, scratch, prefix)])

    contents = under_a_prefix(path, read, prefix, targets)
    yield from entries_of(path, contents, targets, precision, preferred)


def _fortran_maker(
    path: str,
    folder: Folder,
    precision: str | None,
    timeout: float,
    scratch: Path,
    prefix: str = "",
    name: str = "",
) -> tuple[Build, Maker]:
    on_fc = cache(notes_on_fc)  # it runs the compiler
    # The book's own precision is single, but a function that is named is no part of the book.
    prefers_double = bool(name) and precision != "single"

    @cache
    def build(*promotion: str) -> Build:
        return TryingNamesakes(
            folder,
            lambda f: FortranBuild(
                f, prefix, _new_folder(scratch), promotion, name, prefers_double
            ),
        )

    def make(target: str, version: int, borrowed: Collection[str]) -> CompiledSubject:
        library, notes = build().library(target, borrowed, version), []
        for promotion in PROMOTIONS:
            if (library.precision, precision) == ("single", "double"):
                with suppress(NotJudgedError):
                    library = build(*promotion).library(target, borrowed, version)
                    notes = ["REAL variables were compiled as double precision."]
        return _subject(path, target, library, timeout, notes + on_fc())

    return build(), make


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
    third = third_editions_files(files)
    second = [each for each in files if each not in third]

    def read(prefix: str) -> Contents:
        builds: list[tuple[Build, Maker]] = []
        if second:
            in_c = TryingNamesakes(
                folder, lambda f: CBuild(f, second, prefix, _new_folder(scratch))
            )
            builds.append((in_c, partial(_from_its_first_index, path, in_c, timeout)))
        if third:
            in_cpp = TryingNamesakes(
                folder, lambda f: CppBuild(f, third, prefix, _new_folder(scratch))
            )
            builds.append((in_cpp, partial(_of_the_third_edition, path, in_cpp, timeout)))
        return _contents(builds)

    contents = under_a_prefix(path, read, prefix, targets)
    yield from entries_of(path, contents, targets, precision, preferred)


def c_function(
    path: str,
    name: str,
    targets: Sequence[str],
    precision: str | None,
    timeout: float,
    scratch: Path,
    others: Collection[Path] = (),
) -> Iterator[Entry]:
    """The files beside it supply what it calls, bar the `others`."""
    folder, label = Folder(Path(path), C_SUFFIXES, "C", others), f"{path}:{name}"
    files = read_files(folder)
    build = TryingNamesakes(folder, lambda f: CBuild(f, files, "", _new_folder(scratch), name))
    make = partial(_from_its_first_index, label, build, timeout)
    return _of_one_function(label, build, make, targets, precision)


def fortran_function(
    path: str,
    name: str,
    targets: Sequence[str],
    precision: str | None,
    timeout: float,
    scratch: Path,
    others: Collection[Path] = (),
) -> Iterator[Entry]:
    """As `c_function`."""
    folder, label = Folder(Path(path), FORTRAN_SUFFIXES, "Fortran", others), f"{path}:{name}"
    build, make = _fortran_maker(label, folder, precision, timeout, scratch, name=name)
    return _of_one_function(label, build, make, targets, precision)


def _of_one_function(
    label: str, build: Build, make: Maker, targets: Sequence[str], precision: str | None
) -> Iterator[Entry]:
    versions = {each: [Version([label], partial(make, each, 0), build.helpers)] for each in targets}
    return entries_of(label, Contents(versions), targets, precision)


def _shared_library(
    path: str,
    targets: Sequence[str],
    precision: str | None,
    timeout: float,
    preferred: Sequence[str],
) -> Iterator[Entry]:
    def make(target: str, borrowed: Collection[str]) -> CompiledSubject:
        subject = CompiledSubject(path, Path(path).resolve(), target, timeout)
        try:
            subject.precision = shared_library.precision_shown(subject, precision)
        except NotJudgedError:
            subject.close()
            raise
        return subject

    if not (found := shared_library.routines_in(path, timeout)):
        raise ValueError(f"{path} has none of the book's routines, as symbols such as pearsn_")
    versions = {target: [Version([path], partial(make, target))] for target in found}
    return entries_of(path, Contents(versions), targets, precision, preferred)


def _check(flag: str, path: str, targets: Sequence[str]) -> None:
    if not Path(path).exists():
        raise ValueError(f"{flag}: {path} does not exist")
    if strangers := [target for target in targets if target not in ROUTINES]:
        routine = STATISTICS.get(strangers[0], ("spear",))[0]
        raise ValueError(
            f"with {flag}, --as takes a book routine such as {routine}, not {strangers[0]!r}"
        )


def _new_folder(scratch: Path) -> Path:
    return Path(tempfile.mkdtemp(dir=scratch))


def _contents(builds: Sequence[tuple[Build, Maker]]) -> Contents:
    versions = {
        target: [
            Version(files, partial(make, target, place), build.helpers)
            for build, make in builds
            for place, files in enumerate(build.versions(target))
        ]
        for target in ROUTINES
    }
    names = {name for build, _ in builds for name in build.names}
    return Contents({target: found for target, found in versions.items() if found}, names)


def _of_the_third_edition(
    path: str, build: Build, timeout: float, target: str, version: int, borrowed: Collection[str]
) -> CompiledSubject:
    return _subject(path, target, build.library(target, borrowed, version), timeout)


def _subject(
    path: str, target: str, library: Library, timeout: float, notes: Sequence[str] = ()
) -> CompiledSubject:
    subject = CompiledSubject(path, library.path, target, timeout)
    subject.missing, subject.precision = library.missing, library.precision
    subject.stubbed, subject.takes_python_types = library.stubbed, target in ROUTINES
    subject.notes += [
        *notes,
        *library.notes,
        *([f"In the source, {library.fault}."] if library.fault else []),
    ]
    if (edition := library.edition) is None:
        return subject
    # Promotion changes nothing where all is double already.
    other_bits = "" if (edition, library.precision) == (C, "double") else edition.other_bits
    subject.lineage = Lineage(edition.name, library.origin, other_bits, bool(library.fault))
    return subject


def _from_its_first_index(
    path: str,
    build: TryingNamesakes,
    timeout: float,
    target: str,
    version: int,
    borrowed: Collection[str],
) -> CompiledSubject:
    """The book's arrays start at index 1 and some forks' at 0, which no prototype shows."""

    def made(first: Firsts) -> CompiledSubject:
        is_unusual = first[0] == 0 and target in ROUTINES
        notes = ["Its arrays start at index 0, not 1 as in the book."] if is_unusual else []
        library = build.library(target, borrowed, version, first=first)
        return _subject(path, target, library, timeout, notes)

    # A statistic's own arrays start at 0, but it may well call the book's helpers from 1.
    usual = (1, 1) if target in ROUTINES else (0, 1)
    subject = made(usual)
    has_arrays = target in ROUTINES and "length" in arguments_of(target).values()
    others = [(0, 0)] if has_arrays else []
    if any("n" in helper_arguments(each) for each in subject.stubbed - {UTILITIES}):
        others += [(0, 0), (0, 1), (1, 0)] if has_arrays else [(usual[0], 0)]
    distance = subject.distance_from_book(subject.precision) if others else 0
    for first in dict.fromkeys(others):
        if distance > CLOSE / 10:
            other = made(first)
            if (nearer := other.distance_from_book(other.precision)) < distance / 10:
                subject, other, distance = other, subject, nearer
            other.close()
    return subject
