"""Builds a shared library for one book routine from a folder of somebody's Fortran."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from nr_port._support.text import first_few
from nr_port.validation._subjects.compiled import fortran_symbols as symbols
from nr_port.validation._subjects.compiled.building import (
    FLAGS,
    UNDEFINED,
    CompileError,
    Compiler,
    HiddenError,
    Library,
    Object,
    gathered,
)
from nr_port.validation._subjects.compiled.fortran_opening import opened
from nr_port.validation._subjects.compiled.fortran_stubs import (
    LENDER_SOURCE,
    Stub,
    helper_behind,
    module_of_stubs,
    stub,
)
from nr_port.validation._subjects.compiled.fortran_symbols import Procedure, Scope
from nr_port.validation._subjects.compiled.fortran_units import Line, Unit, read_units
from nr_port.validation._subjects.compiled.fortran_wrapper import stand_in, wrapper
from nr_port.validation._subjects.compiled.gfortran import find_gfortran
from nr_port.validation._subjects.compiled.interfaces import (
    FORTRAN_77,
    FORTRAN_90,
    Edition,
    misfit,
    precision_of,
)
from nr_port.validation._subjects.compiled.plain import fitting
from nr_port.validation._subjects.compiled.sources import Folder, by_version, likeliest
from nr_port.validation._subjects.subject import NotJudgedError

_LEGACY = ["-std=legacy", "-fdollar-ok", "-ffree-line-length-none"]
# Ways to compile REAL as double. The second keeps it apart from DOUBLE PRECISION, which generic
# names with a form for each need.
PROMOTIONS = (["-fdefault-real-8", "-fdefault-double-8"], ["-fdefault-real-8"])
_EDITIONS = (FORTRAN_77, FORTRAN_90)


class _Compiled(NamedTuple):
    unit: Unit
    object: Object
    scopes: list[Scope]
    # The modules that it uses, at any remove.
    modules: list["_Compiled"]


class FortranBuild:
    def __init__(
        self,
        folder: Folder,
        prefix: str,
        scratch: Path,
        promotion: Sequence[str] = (),
        name: str = "",
        prefers_double: bool = False,
    ) -> None:
        """`name` is the routine's, if not the book's. A generic one has a choice of precisions."""
        self.folder, self.name, self.prefers_double = folder, name.lower(), prefers_double
        self.compiler = Compiler([find_gfortran()], "Fortran source", scratch)
        self.prefix, self.promotion = prefix.lower(), promotion
        self._with_programs = [
            opened(unit, self.name) if folder.is_subject(unit.file) else unit
            for unit in read_units(folder, self.compiler)
        ]
        self.units = [unit for unit in self._with_programs if unit.kind != "program"]
        self.own = [unit for unit in self.units if self.folder.is_subject(unit.file)]
        self.names = {name for unit in self.own for name in unit.procedures | unit.internal}
        defined = (name for unit in self.units for name in unit.procedures | unit.generics)
        self.helpers = {helper_behind(each, self.prefix) for each in defined} - {""}
        # The helpers that the library now being built borrows.
        self._borrowed: frozenset[str] = frozenset()
        self._compiled: dict[tuple[Unit, frozenset[str]], _Compiled | NotJudgedError] = {}
        self._our_modules: dict[str, Unit] = {}
        self._unlike: dict[str, list[Unit]] = {}

    def versions(self, target: str) -> list[list[str]]:
        name = self.name or self.prefix + target
        found = by_version(name, self._homes(name))
        files = [[self.folder.shown(unit.lines[0].file) for unit in each] for each in found]
        return files or ([[]] if name in self.names else [])

    def library(self, target: str, borrowed: Collection[str] = (), version: int = 0) -> Library:
        name, self._borrowed = self.name or self.prefix + target, frozenset(borrowed)
        homes = self._homes(name)
        if not homes and name not in self.names:
            others = f", only {first_few(sorted(self.names), 8)}" if self.names else ""
            raise NotJudgedError(f"{self.folder.path.name} does not define {name}{others}")
        if not (found := by_version(name, homes)[version:]):
            raise HiddenError(f"{name} lies inside another routine, so it cannot be called")
        home = self._compile(found[0][0])
        forms = [self._form(home, specific) for specific in homes[home.unit]]
        compiled, routine, edition, passed = self._fitting(target, list(filter(None, forms)), home)
        module = compiled.unit.name if compiled.unit.kind == "module" else ""
        # A generic name may be all that a module makes public.
        called = name if module and name in compiled.unit.generics else routine.symbol.name
        text = wrapper(target, called, module, routine, passed)

        missing: dict[str, NotJudgedError] = {}
        parts = self._parts(compiled, missing, borrowed)
        stubs = self._stubs(parts, missing, _real_kind(routine))
        from_modules = [n for part in parts if part.unit.is_ours for n in part.unit.generics]
        if stubs or from_modules:
            text += LENDER_SOURCE + "".join(each.text for each in stubs.values())
        source = self.compiler.new_file(".f90", text + "".join(map(stand_in, missing)))
        objects = [part.object.path for part in parts]
        try:
            path = self.compiler.link(*_LEGACY, *_search([compiled]), source, *objects)
        except CompileError as error:
            if module and not self._is_public(called, compiled):
                raise HiddenError(f"{name} is private to the module {module}") from None
            raise NotJudgedError(f"{name} cannot be linked: {error}") from None

        parameters = {n: d.as_parameter() for n, d in zip(passed, routine.required, strict=True)}
        precision = precision_of(parameters, routine.symbol.as_result(), target)
        notes = [] if version else list(self._unjudged_namesakes(name, homes))
        notes += [
            f"Its call of {helper} mixes precisions. nr-port's {helper} was made to fit that, "
            "but one in a single kind of real would give nonsense."
            for helper, each in stubs.items()
            if each.is_mixed
        ]
        # Both editions have the same list for a routine without arrays, but not the same sums.
        is_90 = routine.symbol.name == f"{name}_s" or "nrtype" in compiled.unit.uses
        return Library(
            path,
            precision,
            FORTRAN_90
            if is_90 and edition and passed == list(FORTRAN_90.arguments(target))
            else edition,
            self._origin(compiled, routine),
            missing=missing,
            stubbed={helper_behind(each, self.prefix) for each in [*stubs, *from_modules]},
            fault="; ".join(dict.fromkeys(self._mismatches(parts, stubs, routine.symbol.name))),
            notes=notes,
        )

    def _unjudged_namesakes(self, name: str, homes: Collection[Unit]) -> Iterator[str]:
        for unit in self._unlike.get(name, ()):
            yield f"The {name} in the module {unit.name} has other arguments, and was not judged."
        judged = {unit.file for unit in homes}
        for unit in self._with_programs:
            is_judged = any(line.file in judged - {unit.file} for line in unit.lines)
            if name in unit.internal and self.folder.is_subject(unit.file) and not is_judged:
                yield (
                    f"Another {name} lies inside a program or routine in "
                    f"{self.folder.shown(unit.file)}, where it cannot be called or judged."
                )

    def _homes(self, name: str) -> dict[Unit, list[str]]:
        """The units that offer a name, each with the procedures that may stand behind it."""
        forms = (name, f"{name}_s")
        homes = {unit: [form] for unit in self.own for form in forms if form in unit.procedures}
        # An external routine is the front of the modules that it uses, unless it is a demo's.
        if fronts := [u for u in homes if u.kind == "procedure" and not u.is_with_main]:
            used = [module for unit in fronts for module in unit.uses]
            for module in used:  # grows as it goes
                used += {m for u in self.units if u.name == module for m in u.uses} - set(used)
            modules = [u for u in homes if u.kind != "procedure" and u.name not in used]
            self._unlike[name] = [
                u for u in modules if not self.name and self._is_unlike(name, u, homes[u])
            ]
            kept = [u for u in homes if u.kind == "procedure" or u in modules]
            return {unit: homes[unit] for unit in kept if unit not in self._unlike[name]}
        for unit in self.own:
            if name in unit.generics and (specifics := self._specifics(name, unit)):
                homes[unit] = specifics
        return homes

    def _is_unlike(self, name: str, module: Unit, specifics: list[str]) -> bool:
        """A module is free to use the name for a routine with other arguments."""
        try:
            home = self._compile(module)
        except NotJudgedError:
            return False
        with suppress(NotJudgedError):
            forms = filter(None, (self._form(home, each) for each in specifics))
            self._fitting(name.removeprefix(self.prefix), list(forms), home)
            return False
        return True

    def _specifics(self, generic: str, module: Unit) -> list[str]:
        """Those that are here. The Fortran 90 edition declares all its routines in one module."""
        try:
            scopes = self._compile(module).scopes
        except NotJudgedError:
            return [generic] if any(name.startswith(generic) for name in module.procedures) else []
        found = scopes[0].symbols.get(generic) if scopes else None
        return [name for name in found.specifics if name in self.names] if found else []

    def _form(self, home: _Compiled, name: str) -> tuple[_Compiled, Procedure] | None:
        if name not in home.unit.procedures:
            if not (units := [unit for unit in self.units if name in unit.procedures]):
                return None
            home = self._likeliest(name, units, home.unit.file)
        routine = symbols.procedure_in(home.scopes, name)
        return (home, routine) if routine else None

    def _fitting(
        self, target: str, forms: list[tuple[_Compiled, Procedure]], home: _Compiled
    ) -> tuple[_Compiled, Procedure, Edition | None, list[str]]:
        """One of a generic name's forms, with its edition and our names for its arguments."""
        place = self.folder.shown(home.unit.file)
        error = NotJudgedError(f"gfortran did not show the interface of {target} in {place}")
        best_kind = 8 if self.prefers_double else 4
        forms.sort(key=lambda form: abs(_real_kind(form[1]) - best_kind))
        for compiled, routine in forms:
            origin = self._origin(compiled, routine)
            parameters = [dummy.as_parameter() for dummy in routine.required]
            try:
                result, is_named = routine.symbol.as_result(), bool(self.name)
                edition, passed = fitting(target, origin, parameters, result, _EDITIONS, is_named)
                arrays = [d for d in routine.required if d.rank and "PROCEDURE" not in d.attributes]
                if edition is FORTRAN_90 and not all(d.is_assumed_shape for d in arrays):
                    found = f"({', '.join(each.text for each in parameters)}), with no lengths"
                    raise misfit(target, origin, found, _EDITIONS)
                return compiled, routine, edition, passed
            except NotJudgedError as unfit:
                error = unfit
        raise error

    def _origin(self, compiled: _Compiled, routine: Procedure) -> str:
        return f"{routine.symbol.name} in {self.folder.shown(compiled.unit.lines[0].file)}"

    def _likeliest(self, name: str, units: list[Unit], wanted_by: Path | None) -> _Compiled:
        return self._compile(likeliest(name, units, wanted_by, self.folder))

    def _compile(self, unit: Unit) -> _Compiled:
        """With its own modules if it can be, and otherwise with ours for the borrowed helpers."""
        for key in ((unit, frozenset[str]()), (unit, self._borrowed)):
            if key not in self._compiled:
                self._compiled[key] = NotJudgedError(f"the module {unit.name} depends on itself")
                wanted, self._borrowed = self._borrowed, key[1]
                try:
                    self._compiled[key] = self._compile_anew(unit)
                except NotJudgedError as error:
                    self._compiled[key] = error
                self._borrowed = wanted
            if not isinstance(self._compiled[key], NotJudgedError):
                break
        if isinstance(found := self._compiled[key], NotJudgedError):
            raise found
        return found

    def _used_module(self, module: Unit, user: Unit) -> _Compiled:
        try:
            return self._compile(module)
        except CompileError:
            helpers = {
                name: helper
                for name in sorted(module.procedures | module.generics)
                if (helper := helper_behind(name, self.prefix)) in self._borrowed
            }
            # Otherwise a constant of the lost module would silently become a local variable.
            is_safe = "implicitnone" in user.code or f"use{module.name},only" in user.code
            if not (helpers and is_safe):
                raise
        text = module_of_stubs(module.name, helpers)
        ours = Unit(module.file, False, [Line(module.file, 1, text)], text, "module", module.name)
        ours.generics, ours.is_ours = set(helpers), True
        return self._compile(self._our_modules.setdefault(text, ours))

    def _compile_anew(self, unit: Unit) -> _Compiled:
        modules: list[_Compiled] = []
        for name in dict.fromkeys(unit.uses):
            # A module that is not here may be the compiler's own.
            if units := [
                u for u in self.units if (u.kind, u.name) == ("module", name) and u != unit
            ]:
                module = self._used_module(likeliest(name, units, unit.file, self.folder), unit)
                modules += [m for m in [module, *module.modules] if m not in modules]
        source = self.compiler.new_file(".f" if unit.is_fixed else ".f90", unit.text(self.folder))
        # Each unit has a folder for its .mod file, as two modules may share a name.
        output = source.with_suffix("") / "unit.o"
        output.parent.mkdir()
        flags = [*FLAGS, *_LEGACY, *self.promotion, *_search(modules), f"-J{output.parent.name}"]
        widths = [["-ffixed-line-length-none"], []] if unit.is_fixed else [[]]
        # Some constructs compile, but cannot be dumped.
        attempts = [*([*width, symbols.DUMP_FLAG] for width in widths), *widths]
        try:
            dump = self.compiler.run(*flags, "-c", source, "-o", output, attempts=attempts)
        except CompileError as error:
            raise CompileError(f"{unit.name or 'BLOCK DATA'} does not compile: {error}") from None
        return _Compiled(unit, self.compiler.symbols(output), symbols.read_scopes(dump), modules)

    def _parts(
        self, first: _Compiled, missing: dict[str, NotJudgedError], borrowed: Collection[str]
    ) -> list[_Compiled]:
        """All that must be linked. What cannot be had, or is to be borrowed, goes in `missing`."""
        parts: dict[Path, _Compiled] = {}

        def objects_of(compiled: _Compiled) -> list[Object]:
            parts.update({each.object.path: each for each in [compiled, *compiled.modules]})
            return [each.object for each in [compiled, *compiled.modules]]

        def supplier(symbol: str, wanting: Object) -> list[Object]:
            if not re.fullmatch(r"[a-z][\w$]*_", symbol) or symbol == "nr_port_borrow_":
                return []
            name, wanted_by = symbol[:-1], parts[wanting.path].unit.file
            if symbol in wanting.commons:
                return [o for each in self._block_data(symbol) for o in objects_of(each)]
            units = [u for u in self.units if u.kind == "procedure" and name in u.procedures]
            if helper_behind(name, self.prefix) in borrowed:
                units = []
            missing[name] = NotJudgedError(UNDEFINED)
            try:
                found = objects_of(self._likeliest(name, units, wanted_by)) if units else []
            except NotJudgedError as error:
                found, missing[name] = [], error
            if found:
                del missing[name]
            return found

        return [parts[each.path] for each in gathered(objects_of(first), supplier)]

    def _stubs(
        self, parts: list[_Compiled], missing: dict[str, NotJudgedError], kind: int
    ) -> dict[str, Stub]:
        """For the missing routines that we can lend, which are then missing no more."""
        stubs, scopes = {}, [scope for part in parts for scope in part.scopes]
        for name in [name for name in missing if str(missing[name]) == UNDEFINED]:
            if helper := helper_behind(name, self.prefix):
                try:
                    stubs[name] = stub(name, helper, scopes, kind, 8 if self.promotion else 4)
                    del missing[name]
                except NotJudgedError as error:
                    missing[name] = error
        return stubs

    def _block_data(self, common: str) -> Iterator[_Compiled]:
        for unit in self.units:
            if unit.kind == "blockdata" and f"/{common[:-1]}/" in unit.code:
                with suppress(NotJudgedError):
                    yield self._compile(unit)

    def _is_public(self, name: str, module: _Compiled) -> bool:
        source = self.compiler.new_file(".f90", f"use {module.unit.name}, only: {name}\nend\n")
        try:
            self.compiler.run("-fsyntax-only", *_search([module]), source)
        except CompileError:
            return False
        return True

    def _mismatches(
        self, parts: list[_Compiled], stubs: dict[str, Stub], start: str
    ) -> Iterator[str]:
        """Calls that take an external routine for one of the other precision."""
        externals = {
            name: routine
            for part in parts
            for name in part.unit.procedures
            if part.unit.kind == "procedure"
            and (routine := symbols.procedure_in(part.scopes, name))
        } | {name: each.interface for name, each in stubs.items()}
        scopes = {scope.name: (part, scope) for part in parts for scope in part.scopes}
        reached = [start]
        for caller in reached:  # grows as it goes
            if caller not in scopes:
                continue
            part, scope = scopes[caller]
            reached += [name for name in symbols.callees(scope) if name not in reached]
            where = f"{caller} in {self.folder.shown(part.unit.file)}"
            for problem in symbols.wrong_precisions(scope, externals, 8 if self.promotion else 4):
                yield f"{where} {problem}"


def _real_kind(routine: Procedure) -> int:
    return max((dummy.kind for dummy in routine.dummies if dummy.type == "real"), default=0)


def _search(modules: Sequence[_Compiled]) -> list[str]:
    return [f"-I{module.object.path.parent.name}" for module in modules]
