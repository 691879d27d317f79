"""Builds the routines of the third edition, whose C++ is all in headers."""

import re
import tempfile
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from nr_port._book.routines import ROUTINES
from nr_port.validation._subjects.compiled.building import FLAGS, CompileError, Compiler, Library
from nr_port.validation._subjects.compiled.c_declarations import outside_braces
from nr_port.validation._subjects.compiled.c_files import CFile, Copies
from nr_port.validation._subjects.compiled.c_stubs import LENDER_VARIABLE, cpp_stubs
from nr_port.validation._subjects.compiled.c_wrapper import cpp_wrappers
from nr_port.validation._subjects.compiled.calling import wrapper_name
from nr_port.validation._subjects.compiled.interfaces import CPP, misfit
from nr_port.validation._subjects.compiled.lending import LENDABLE
from nr_port.validation._subjects.compiled.sources import Folder, by_version
from nr_port.validation._subjects.subject import NotJudgedError

# Its headers include nothing themselves, and compile in this order.
_ORDER = "nr3 gamma incgammabeta erf sort moment stattests ksdist kstests kstests_2d quadvl".split()  # noqa: SIM905
# The class, if any, and the name of each routine that it moved or renamed.
_MOVED = {
    "betai": ("Beta", "betai"),
    "betacf": ("Beta", "betacf"),
    "gammq": ("Gamma", "gammq"),
    "probks": ("KSdist", "qks"),
    "cntab1": ("", "cntab"),
}
_FLAGS = [*FLAGS, "-fpermissive", "-fvisibility=hidden"]
# C++17 has a beta, a data and a byte of its own, and nr3.h opens all of std.
_DIALECTS = (["-std=gnu++14"], ["-std=gnu++20"])
_ITS_TYPES = re.compile(r"\b((Vec|Mat)(Doub|Int)|Doub|NRvector|NRmatrix)")


def third_editions_files(files: list[CFile]) -> list[CFile]:
    """Those that use its types, and then every header. An nr3.h that nothing uses is a stray."""
    others = [each for each in files if each.file.suffix.lower() != ".c"]
    users = [f for f in others if f.file.name.lower() != "nr3.h" and _ITS_TYPES.search(f.text)]
    if not any(each.file.name.lower() == "nr3.h" or "VecDoub" in each.text for each in others):
        return []
    return [each for each in others if each in users or (users and _header_stem(each))]


class _Routine(NamedTuple):
    name: str
    # The expression that calls it.
    callee: str
    home: CFile


class CppBuild:
    def __init__(
        self, folder: Folder, files: list[CFile], prefix: str, scratch: Path, only: str = ""
    ) -> None:
        self.folder, self.prefix = folder, prefix
        self.compiler = Compiler(["g++", "clang++", "c++"], "C++ source", scratch)
        self.copies = Copies(folder, self.compiler, "#pragma once")
        self.headers, self._scratch = files, scratch
        self.own = [each for each in self.headers if folder.is_subject(each.file)]
        self.names = {name for each in self.own for name in each.defines}
        self.helpers = {helper for each in files for helper in self._helpers_in(each)}
        self._stubbed: set[str] = set()
        self._routines: dict[str, _Routine] = {}
        self._errors: dict[str, NotJudgedError] = {}
        self._versions: dict[str, list[list[CFile]]] = {}
        for target in [only] if only else ROUTINES:
            self._find(target)

    def versions(self, target: str) -> list[list[str]]:
        found = self._versions.get(target, [])
        return [[self.folder.shown(each.file) for each in version] for version in found]

    def library(self, target: str, borrowed: Collection[str] = (), version: int = 0) -> Library:
        """Helpers are borrowed a whole header at a time, and only if it fails with its own."""
        if len(self._versions[target]) > 1:
            # The routine's other versions would clash with this one.
            home = self._versions[target][version][0]
            rivals = [f for each in self._versions[target] for f in each if f is not home]
            return self._without(rivals, target).library(target, borrowed)
        path = self._path
        if path is None or target in self._errors:
            others = [each for each in self.headers if each is not self._routines[target].home]
            if lent := [f for f in others if set() < self._helpers_in(f) <= set(borrowed)]:
                return self._without(lent, target).library(target)
            raise self._errors[target]
        headers = self._headers([target])
        is_single = any(re.search(r"typedef\s+float\s+Doub\b", each.text) for each in headers)
        precision = "single" if is_single else "double"
        return Library(path, precision, CPP, self._origin(target), stubbed=self._stubbed)

    def _helpers_in(self, header: CFile) -> set[str]:
        outer = {helper: _MOVED.get(helper, (helper,))[0] for helper in LENDABLE}
        names = _outer_names(header)
        return {helper for helper in LENDABLE if self.prefix + outer[helper] in names}

    def _without(self, left_out: list[CFile], target: str) -> "CppBuild":
        files = [each for each in self.headers if each not in left_out]
        scratch = Path(tempfile.mkdtemp(dir=self._scratch))
        return CppBuild(self.folder, files, self.prefix, scratch, target)

    def _find(self, target: str) -> None:
        for owner, name in (_MOVED.get(target, ("", target)), ("", target)):
            outer = self.prefix + (owner or name)
            name, callee = (name, f"{outer}().{name}") if owner else (outer, outer)
            homes = [h for h in self.own if name in h.defines and outer in _outer_names(h)]
            if homes:
                homes.sort(key=lambda each: _header_stem(each) not in _ORDER)
                self._versions[target] = found = by_version(name, homes)
                if len(found) == 1:
                    self._routines[target] = _Routine(name, callee, found[0][0])
                return

    def _origin(self, target: str) -> str:
        name, _, home = self._routines[target]
        return f"{name} in {self.folder.shown(home.file)}"

    def _headers(self, targets: Sequence[str], with_all: bool = False) -> list[CFile]:
        """In order, those of the edition's headers that the targets use, and then any others."""
        needed = list(dict.fromkeys(self._routines[target].home for target in targets))
        known = []
        for stem in reversed(_ORDER):
            if found := [each for each in self.headers if _header_stem(each) == stem]:
                found = [each for each in found if each in needed] or found
                nearest = self.folder.nearest([each.file for each in found], needed[0].file)
                header = next(each for each in found if each.file == nearest)
                words = {word for user in needed for word in re.findall(r"\w+", user.text)}
                if with_all or header in needed or stem == "nr3" or words & _outer_names(header):
                    known.append(header)
                    needed.append(header)
        return known[::-1] + [each for each in needed if each not in known]

    def _stubs(self, used: list[CFile]) -> str:
        """For the functions and classes that these headers mention, and that no file defines."""
        mentioned = {word for header in used for word in re.findall(r"\w+", header.text)}
        defined = {name for header in self.headers for name in _outer_names(header)}
        wanted = defaultdict(list)
        # The third edition's quadct has a border rule of its own.
        for helper in (helper for helper in LENDABLE if helper != "quadct"):
            owner, name = _MOVED.get(helper, ("", helper))
            if (outer := self.prefix + (owner or name)) in mentioned - defined:
                wanted[outer if owner else ""].append((name if owner else outer, helper))
        self._stubbed = {helper for helpers in wanted.values() for _, helper in helpers}
        stubs = "".join(cpp_stubs(owner, helpers) for owner, helpers in wanted.items())
        return stubs and f'extern "C" {{ {LENDER_VARIABLE} }}\n{stubs}'

    @cached_property
    def _path(self) -> Path | None:
        """One library for all the routines that compile, since C++ is slow to."""
        with_all = True
        while targets := [target for target in self._routines if target not in self._errors]:
            calls = {target: self._routines[target].callee for target in targets}
            used = self._headers(targets, with_all)
            headers = [self.copies.of(each.file).name for each in used]
            if stubs := self._stubs(used):  # after nr3.h, whose types they take
                headers.insert(1, self.compiler.new_file(".h", stubs).name)
            source = self.compiler.new_file(".cpp", cpp_wrappers(calls, headers))
            output = source.with_suffix(".o")
            try:
                self.compiler.run(*_FLAGS, "-c", source, "-o", output, attempts=_DIALECTS)
                return self.compiler.link(output)
            except CompileError as error:
                # The first try may have failed on a header that nothing here uses.
                self._errors |= {} if with_all else self._blamed(targets, str(error))
                with_all = False
        return None

    def _blamed(self, targets: list[str], complaint: str) -> dict[str, NotJudgedError]:
        """A complaint about a wrapper means that the call does not fit."""
        place = complaint.partition(", line ")[0]
        users = []
        for target in targets:
            name, _, home = self._routines[target]
            if place == wrapper_name(target):
                found = " ".join(home.defines[name].split())
                return {target: misfit(target, self._origin(target), found, [CPP])}
            shown = [self.folder.shown(each.file) for each in self._headers([target])]
            if place in shown:
                users.append(target)
        return {
            target: NotJudgedError(f"{self._routines[target].name} does not compile: {complaint}")
            for target in users or targets
        }


def _header_stem(file: CFile) -> str:
    return file.file.stem.lower() if file.file.suffix.lower().startswith(".h") else ""


def _outer_names(header: CFile) -> set[str]:
    """The functions and classes that it defines."""
    outside = outside_braces(header.text)
    classes = re.findall(r"\b(?:struct|class)\s+(\w+)\s*[:{]", outside)
    return {*classes, *re.findall(r"(?<![:\w])(\w+)\s*\(", outside)}
