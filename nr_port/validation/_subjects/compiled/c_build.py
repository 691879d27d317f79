"""Builds a shared library for one function from a folder of somebody's C, or C-like C++."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from nr_port._variants.targets import FUNCTIONS
from nr_port.validation._subjects.compiled.building import (
    FLAGS,
    UNDEFINED,
    CompileError,
    Compiler,
    Library,
    Object,
    gathered,
)
from nr_port.validation._subjects.compiled.c_declarations import (
    Function,
    array_type_in_call,
    read_declaration,
    read_function,
)
from nr_port.validation._subjects.compiled.c_files import CFile, Copies
from nr_port.validation._subjects.compiled.c_stubs import c_stub, class_stub
from nr_port.validation._subjects.compiled.c_wrapper import c_wrapper, class_wrapper, cpp_entry
from nr_port.validation._subjects.compiled.interfaces import OTHER_CPP, C, precision_of
from nr_port.validation._subjects.compiled.lending import LENDABLE, UTILITIES
from nr_port.validation._subjects.compiled.plain import fitting
from nr_port.validation._subjects.compiled.sources import (
    Folder,
    UnclearError,
    by_version,
    likeliest,
)
from nr_port.validation._subjects.subject import NotJudgedError

# With only the wrapper visible, the linker drops what it does not reach, and all that that lacks.
_FLAGS = [*FLAGS, "-fcommon", "-fvisibility=hidden", "-fno-strict-aliasing"]
# New compilers take Kernighan and Ritchie's C only under the old standard.
_DIALECTS: dict[str, Sequence[list[str]]] = {
    "c": (["-std=gnu17"], ["-std=gnu89"], ["-std=gnu2x"]),
    "c++": (["-std=gnu++14", "-fpermissive"], ["-std=gnu++20", "-fpermissive"]),
}
# Our nrutil.h declares vector and matrix with whichever of these the code compiles with.
_REALS = ("float", "double", "long double")
_UTILITY = re.compile(r"(?:nr_|NR_)?(nrerror|(?:free_)?[dilc]?(?:vector|matrix))")
# The first index of the function's own arrays, and of those that it passes to our helpers.
Firsts = tuple[int, int]


class _Reading(NamedTuple):
    """A file, as one of the two languages."""

    source: CFile
    language: str


class CBuild:
    def __init__(
        self, folder: Folder, files: list[CFile], prefix: str, scratch: Path, name: str = ""
    ) -> None:
        """`name` is the function's, if not the book's."""
        self.folder, self.files, self.prefix, self.name = folder, files, prefix, name
        self.compiler = Compiler(["cc", "gcc", "clang"], "C source", scratch)
        self.copies = Copies(folder, self.compiler)
        self.own = [each for each in files if folder.is_subject(each.file)]
        self.names = {name for each in self.own for name in each.defines}
        self.helpers = {self._helper(name) for each in files for name in each.defines} - {""}
        self._objects: dict[tuple[Path, str], Object | CompileError] = {}
        self._preprocessed: dict[_Reading, str] = {}
        self._found: dict[str, list[list[CFile]]] = {}

    def versions(self, target: str) -> list[list[str]]:
        found = self._versions(self.name or self.prefix + target)
        return [[self.folder.shown(each.file) for each in version] for version in found]

    def library(
        self, target: str, borrowed: Collection[str] = (), version: int = 0, first: Firsts = (1, 1)
    ) -> Library:
        name = self.name or self.prefix + target
        if not (versions := self._versions(name)):
            raise NotJudgedError(f"{self.folder.path.name} does not define a function {name}")
        errors = []
        for home, function in self._definitions(name, versions[version][0]):
            try:
                return self._library(target, home, function, borrowed, first)
            except NotJudgedError as error:
                errors.append(error)
        # The language in which it compiled says best what is in the way.
        raise min(errors, key=lambda error: isinstance(error, CompileError))

    def _library(
        self,
        target: str,
        home: _Reading,
        function: Function,
        borrowed: Collection[str],
        first: Firsts,
    ) -> Library:
        origin = f"{function.name} in {self.folder.shown(home.source.file)}"
        parameters = [kind.as_parameter(text) for text, kind in function.parameters]
        result = function.result.as_parameter(function.result.base + "*" * function.result.stars)
        # Old code leaves int for void, but an int is no value for a special function.
        is_void = function.result.base == "void" or target not in FUNCTIONS
        gives = None if function.result.is_no_result and is_void else result
        has_classes = any(each.has_length for each in parameters)
        editions = [OTHER_CPP if has_classes else C]
        edition, passed = fitting(target, origin, parameters, gives, editions, bool(self.name))
        if edition and "::" in function.name:
            edition = OTHER_CPP
        try:
            if has_classes:
                text = class_wrapper(
                    target, self.copies.of(home.source.file).name, function, passed
                )
                objects = [self._from_text(text, "c++")]
            else:
                objects = self._wrapped(
                    home, function, lambda f: c_wrapper(target, f, passed, first[0])
                )
        except CompileError as error:
            raise CompileError(f"{function.name} does not compile: {error}") from None
        precision = precision_of(dict(zip(passed, parameters, strict=True)), gives, target)
        real = next(each.type for each in parameters if each.size)
        stubbed = set()

        def stand_in(symbol: str, user: _Reading) -> Object | None:
            if ours := self._stand_in(symbol, user, real, first[1]):
                stubbed.add(self._helper(_unmangled(symbol)))
            return ours

        path = self._linked(objects, home, stand_in, borrowed)
        notes = [
            f"Your code has no {name}, so nr-port supplied its own."
            for name in self.copies.utilities
            if name == "nrutil.h" or UTILITIES in stubbed - set(borrowed)
        ]
        return Library(path, precision, edition, origin, stubbed=stubbed, notes=notes)

    def _helper(self, name: str) -> str:
        """What we could lend for a function of this name, or ""."""
        name = name.removeprefix(self.prefix)
        return name if name in LENDABLE else UTILITIES if _UTILITY.fullmatch(name) else ""

    def _stand_in(self, symbol: str, user: _Reading, real: str, first: int) -> Object | None:
        name = _unmangled(symbol)
        if utility := _UTILITY.fullmatch(name.removeprefix(self.prefix)):
            source = self.copies.our_utility("nrutil.c").name
            return self._from_text(f'#define {utility[1]} {symbol}\n#include "{source}"\n')
        if not (helper := self._helper(name)):
            return None
        declared = read_declaration(self._preprocess(user), _qualified(symbol))
        if declared and any(each.class_rank for each in declared.parameters or ()):
            source = self.copies.of(user.source.file).name
            text = class_stub(_qualified(symbol), helper, declared, source)
            return self._from_text(text, "c++") if text else None
        if not (declared and declared.parameters):
            real = array_type_in_call(self._preprocess(user), name) or real
        text = c_stub(symbol, helper, declared, real, first)
        return self._from_text(text) if text else None

    def _wrapped(
        self, home: _Reading, function: Function, wrapper: Callable[[Function], str]
    ) -> list[Object]:
        copy = self.copies.of(home.source.file)
        if home.language == "c++":
            entry, seen_from_c = cpp_entry(copy.name, function)
            return [self._from_text(entry, "c++"), self._from_text(wrapper(seen_from_c))]
        if function.is_static:  # it can be called only from its own file
            return [self._from_text(f'#include "{copy.name}"\n{wrapper(function)}')]
        return [self._object(copy, "c"), self._from_text(wrapper(function))]

    def _candidates(self, name: str, files: list[CFile]) -> list[CFile]:
        """A macro may add the prefix, or make the whole name."""
        name = name.split("::")[-1]
        names = {name, name.removeprefix(self.prefix)}
        return [
            each
            for each in files
            if names & each.defines.keys() or each.file.name.lower() in {f"{n}.c" for n in names}
        ]

    def _versions(self, name: str) -> list[list[CFile]]:
        def may_define(file: CFile) -> bool:
            try:
                return any(self._definitions(name, file))
            except CompileError:
                return True

        if name not in self._found:
            files = list(filter(may_define, self._candidates(name, self.own)))
            self._found[name] = by_version(name, files)
        return self._found[name]

    def _definitions(self, name: str, file: CFile) -> Iterator[tuple[_Reading, Function]]:
        """In each language in which the file can be read."""
        errors = []
        for reading in (_Reading(file, language) for language in file.languages):
            try:
                function = read_function(self._preprocess(reading), name)
            except CompileError as error:
                errors.append(error)
                continue
            if function:
                yield reading, function
        if len(errors) == len(file.languages):
            # C stops at the first header of C++, which is not what it lacks.
            is_cpp = re.search(r"#\s*include\s*<\w+>", file.text)
            cause = errors[file.languages.index("c++") if is_cpp else 0]
            raise CompileError(f"{name} does not compile: {cause}")

    def _preprocess(self, reading: _Reading) -> str:
        if reading not in self._preprocessed:
            copy = self.copies.of(reading.source.file)
            self._preprocessed[reading] = self.compiler.run(
                "-E", "-w", "-x", reading.language, copy
            )
        return self._preprocessed[reading]

    def _from_text(self, text: str, language: str = "c") -> Object:
        return self._object(self.compiler.new_file(".c", text), language)

    def _object(self, source: Path, language: str) -> Object:
        if (source, language) not in self._objects:
            output, attempts = self.compiler.new_file(".o"), self._attempts(language)
            try:
                self.compiler.run(
                    *_FLAGS, "-x", language, "-c", source, "-o", output, attempts=attempts
                )
                self._objects[source, language] = self.compiler.symbols(output)
            except CompileError as error:
                self._objects[source, language] = error
        if isinstance(found := self._objects[source, language], CompileError):
            raise found
        return found

    def _attempts(self, language: str) -> Sequence[list[str]]:
        if "nrutil.h" not in self.copies.utilities:
            return _DIALECTS[language]
        has_floats = any(re.search(r"\bfloat\b", each.text) for each in self.own)
        reals = _REALS if has_floats else (*_REALS[1:], _REALS[0])
        return [[*each, f"-DNR_PORT_REAL={real}"] for each in _DIALECTS[language] for real in reals]

    def _suppliers(self, symbol: str) -> tuple[dict[_Reading, Object], NotJudgedError]:
        """The files that define a symbol or, for when there is none, why not."""
        name, found, reason = _unmangled(symbol), {}, NotJudgedError(UNDEFINED)
        with_variable = (each for each in self.files if name in each.variables)
        for each in self._candidates(name, self.files) or with_variable:
            errors: list[NotJudgedError] = []
            for language in each.languages if name == symbol else ["c++"]:
                try:
                    compiled = self._object(self.copies.of(each.file), language)
                except CompileError as error:
                    errors.append(NotJudgedError(f"it does not compile: {error}"))
                    continue
                if symbol in compiled.defines | compiled.commons:
                    found[_Reading(each, language)] = compiled
                    break
                if _qualified(symbol) not in map(_qualified, compiled.defines):
                    break
                place = self.folder.shown(each.file)
                errors.append(UnclearError(f"the one in {place} is declared otherwise"))
            else:
                reason = errors[0]
        return found, reason

    def _linked(
        self,
        first: list[Object],
        home: _Reading,
        stand_in: Callable[[str, _Reading], Object | None],
        borrowed: Collection[str],
    ) -> Path:
        missing: dict[str, NotJudgedError] = {}
        readings = {each.path: home for each in first}

        def supplier(symbol: str, wanting: Object) -> list[Object]:
            if (user := readings.get(wanting.path)) is None:
                return []  # one of ours, which needs only the C library
            name = _unmangled(symbol)
            found: dict[_Reading, Object] = {}
            reason = NotJudgedError(UNDEFINED)
            if self._helper(name) not in borrowed:
                found, reason = self._suppliers(symbol)
            if not found:
                missing[symbol] = reason
                # What we cannot lend, the C library may have.
                ours = stand_in(symbol, user) if str(reason) == UNDEFINED else None
                return [ours] if ours else []
            source = likeliest(name, [each.source for each in found], user.source.file, self.folder)
            chosen = next(each for each in found if each.source is source)
            readings[found[chosen].path] = chosen
            return [found[chosen]]

        def link(objects: Sequence[Object]) -> Path:
            has_cpp = any(each.language == "c++" for each in readings.values())
            return self.compiler.link(
                *(each.path for each in objects), *(["-lstdc++"] if has_cpp else [])
            )

        if self.folder.path.is_file() and not borrowed:
            # The files beside it must not stand in for what the C library has.
            with suppress(CompileError):
                return link(first)
        objects = gathered(first, supplier)
        # The linker takes the first of two definitions, and the user's must win.
        objects.sort(key=lambda each: each.path not in readings)
        try:
            return link(objects)
        except CompileError as error:
            for symbol in re.findall(r"(\w+)\W*$", error.output, re.MULTILINE | re.ASCII):
                if symbol in missing:
                    reason = missing[symbol]
                    raise type(reason)(f"it needs {_unmangled(symbol)}, but {reason}") from None
            raise NotJudgedError(f"it cannot be linked: {error}") from None


def _qualified(symbol: str) -> str:
    """C++ spells NR::erfcc(float) as _ZN2NR5erfccEf, which is also a name that C can use."""
    is_nested, names = symbol.startswith("_ZN"), list[str]()
    rest = symbol[2 + is_nested :] if symbol.startswith("_Z") else ""
    while (is_nested or not names) and (length := re.match(r"\d+", rest)):
        end = length.end() + int(length[0])
        names.append(rest[length.end() : end])
        rest = rest[end:]
    return "::".join(names) if names and (rest[:1] == "E" or not is_nested) else symbol


def _unmangled(symbol: str) -> str:
    return _qualified(symbol).split("::")[-1]
