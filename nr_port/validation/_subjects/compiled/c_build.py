"""Builds a shared library for one function from a folder of somebody's C."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path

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
    read_declaration,
    read_function,
)
from nr_port.validation._subjects.compiled.c_files import CFile, Copies
from nr_port.validation._subjects.compiled.c_stubs import c_stub
from nr_port.validation._subjects.compiled.c_wrapper import c_wrapper
from nr_port.validation._subjects.compiled.interfaces import C, fitted, is_function, precision_of
from nr_port.validation._subjects.compiled.lending import LENDABLE
from nr_port.validation._subjects.compiled.sources import Folder, likeliest
from nr_port.validation._subjects.subject import NotJudgedError

# With only the wrapper visible, the linker drops what it does not reach, and all that that lacks.
_FLAGS = [*FLAGS, "-fcommon", "-fvisibility=hidden", "-fno-strict-aliasing", "-x", "c"]
# New compilers take Kernighan and Ritchie's C only under the old standard.
_DIALECTS = (["-std=gnu17"], ["-std=gnu89"], ["-std=gnu2x"])
_UTILITY = re.compile(r"nrerror|(free_)?[dilc]?(vector|matrix)")


class CBuild:
    def __init__(self, folder: Folder, files: list[CFile], prefix: str, scratch: Path) -> None:
        self.folder, self.files, self.prefix = folder, files, prefix
        self.compiler = Compiler(["cc", "gcc", "clang"], "C source", scratch)
        self.copies = Copies(folder, self.compiler)
        self.own = [each for each in files if folder.is_subject(each.file)]
        self.names = {name for each in self.own for name in each.defines}
        self._objects: dict[Path, Object] = {}
        self._preprocessed: dict[Path, str] = {}

    def has(self, target: str) -> bool:
        try:
            return bool(self._definitions(self.prefix + target))
        except CompileError:
            return True

    def library(
        self, target: str, borrowed: Collection[str] = (), first: int = 1, name: str = ""
    ) -> Library:
        """Its arrays start at index `first`. `name` is the function's, if not the book's."""
        name = name or self.prefix + target
        if not (definitions := self._definitions(name)):
            raise NotJudgedError(f"{self.folder.path.name} does not define a function {name}")
        home = likeliest(name, list(definitions), None, self.folder)
        function, origin = definitions[home], f"{name} in {self.folder.shown(home.file)}"
        parameters = [kind.as_parameter(text) for text, kind in function.parameters]
        result = function.result.as_parameter(function.result.base + "*" * function.result.stars)
        gives = None if function.result.is_no_result and not is_function(target) else result
        passed = list(fitted(target, origin, parameters, gives, [C]).arguments(target))

        text, copy = c_wrapper(target, function, passed, first), self.copies.of(home.file)
        # A static function can be called only from its own file.
        wrapper = self.compiler.new_file(
            ".c", f'#include "{copy.name}"\n' * function.is_static + text
        )
        sources = [wrapper] if function.is_static else [copy, wrapper]
        try:
            objects = [self._object(source) for source in sources]
        except CompileError as error:
            raise CompileError(f"{name} does not compile: {error}") from None
        precision = precision_of(dict(zip(passed, parameters, strict=True)), gives, target)
        real = "float" if precision == "single" else "double"

        def stub(symbol: str, user: Path) -> Object | None:
            if (helper := symbol.removeprefix(self.prefix)) not in LENDABLE:
                return None
            declared = read_declaration(self._preprocess(user), symbol)
            text = c_stub(symbol, helper, declared, real, first)
            return self._object(self.compiler.new_file(".c", text)) if text else None

        path = self._linked(objects, home.file, stub, borrowed)
        notes = [f"It has no {name}, so ours was lent." for name in self.copies.utilities]
        return Library(path, precision, C, origin, notes=notes)

    def _candidates(self, name: str, files: list[CFile]) -> list[CFile]:
        """A macro may add the prefix, or make the whole name."""
        names = {name, name.removeprefix(self.prefix)}
        return [
            each
            for each in files
            if names & each.defines.keys() or each.file.name.lower() in {f"{n}.c" for n in names}
        ]

    def _definitions(self, name: str) -> dict[CFile, Function]:
        found, problem = {}, None
        for each in self._candidates(name, self.own):
            try:
                text = self._preprocess(each.file)
            except CompileError as error:
                problem = CompileError(f"{name} does not compile: {error}")
                continue
            if function := read_function(text, name):
                found[each] = function
        if problem and not found:
            raise problem
        return found

    def _preprocess(self, file: Path) -> str:
        if file not in self._preprocessed:
            self._preprocessed[file] = self.compiler.run(
                "-E", "-w", "-x", "c", self.copies.of(file)
            )
        return self._preprocessed[file]

    def _object(self, source: Path) -> Object:
        if source not in self._objects:
            output = source.with_suffix(".o")
            self.compiler.run(*_FLAGS, "-c", source, "-o", output, attempts=_DIALECTS)
            self._objects[source] = self.compiler.symbols(output)
        return self._objects[source]

    def _linked(
        self,
        first: list[Object],
        home: Path,
        stub: Callable[[str, Path], Object | None],
        borrowed: Collection[str],
    ) -> Path:
        missing: dict[str, str] = {}
        files = {each.path: home for each in first}

        def supplier(symbol: str, wanting: Object) -> list[Object]:
            if wanting.path not in files:  # one of ours, which needs only the C library
                return []
            found, missing[symbol] = {}, UNDEFINED
            candidates = self._candidates(symbol, self.files) or self._with_variable(symbol)
            for each in [] if symbol.removeprefix(self.prefix) in borrowed else candidates:
                try:
                    compiled = self._object(self.copies.of(each.file))
                except CompileError as error:
                    missing[symbol] = f"it does not compile: {error}"
                    continue
                if symbol in compiled.defines | compiled.commons:
                    found[each] = compiled
            if not found:
                if missing[symbol] != UNDEFINED:
                    return []
                if _UTILITY.fullmatch(symbol):
                    return [self._object(self.copies.our_utility("nrutil.c"))]
                # What we cannot lend, the C library may have.
                return list(filter(None, [stub(symbol, files[wanting.path])]))
            del missing[symbol]
            chosen = likeliest(symbol, list(found), files[wanting.path], self.folder)
            files[found[chosen].path] = chosen.file
            return [found[chosen]]

        if self.folder.path.is_file() and not borrowed:
            # The files beside it must not stand in for what the C library has.
            with suppress(CompileError):
                return self.compiler.link(*(each.path for each in first))
        objects = gathered(first, supplier)
        # The linker takes the first of two definitions, and the user's must win.
        objects.sort(key=lambda each: each.path not in files)
        try:
            return self.compiler.link(*(each.path for each in objects))
        except CompileError as error:
            for name in re.findall(r"([A-Za-z]\w*)\W*$", error.output, re.MULTILINE | re.ASCII):
                if name in missing:
                    raise NotJudgedError(f"it needs {name}, but {missing[name]}") from None
            raise NotJudgedError(f"it cannot be linked: {error}") from None

    def _with_variable(self, name: str) -> list[CFile]:
        return [each for each in self.files if name in each.variables]
