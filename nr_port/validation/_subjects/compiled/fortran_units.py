"""Splits Fortran files into program units, and finds what each defines and uses.

Only the units that a routine needs are then compiled, so a large library is quick to build, and
main programs and broken neighbours do no harm even in the same file.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from nr_port.validation._subjects.compiled.building import CompileError, Compiler, line_marker
from nr_port.validation._subjects.compiled.sources import Folder, read_text

_FREE_SUFFIXES = (".f90", ".f95", ".f03", ".f08")
_FREE_FORM_SIGN = re.compile(r"^ {0,4}(subroutine|function|module|implicit) +\w", re.I | re.M)
_INCLUDE = re.compile(r"""\s*(?:#\s*)?include\s*['"]([^'"]+)['"]""", re.I)
_DIRECTIVE = re.compile(r"\s{0,4}#\s*(if|ifdef|ifndef|define)\b")
_MARKER = re.compile(r'# (\d+) "(.*)"')
_STRING_OR_REMARK = re.compile(r"""'[^']*'|"[^"]*"|(!.*)""")

# These match statements in lower case and without spaces, which fixed form ignores.
_TYPE = r"(?:real|integer|logical|complex|character|double(?:precision|complex)|type|class)"
_PREFIX = rf"(?:recursive|pure|impure|elemental|{_TYPE}(?:\*\d+|\*?\(.*?\))?)*"
_PROCEDURE = re.compile(rf"{_PREFIX}(?:subroutine|function)([a-z][\w$]*)(?:\*\d+)?(?:\(.*)?")
_END = re.compile(r"end(?:(?:subroutine|function|module|submodule|program|blockdata)[\w$]*)?")
_INTERFACE = re.compile(r"(?:abstract)?interface(\w*)(?:\([^()]*\))?")
_USE = re.compile(r"use(?:,non_intrinsic)?(?:::)?(\w+)(?:,.*)?")


class Line(NamedTuple):
    file: Path
    number: int
    text: str


@dataclass(eq=False)
class Unit:
    # The file that was compiled, which may have included the unit's lines from another.
    file: Path
    is_fixed: bool
    lines: list[Line] = field(default_factory=list)
    code: str = ""
    # "procedure", "module", "blockdata" or "program".
    kind: str = "program"
    name: str = ""
    # Its own name and entries, or a module's procedures.
    procedures: set[str] = field(default_factory=set)
    # Those inside another procedure.
    internal: set[str] = field(default_factory=set)
    generics: set[str] = field(default_factory=set)
    uses: list[str] = field(default_factory=list)
    is_with_main: bool = False
    # Whether we wrote it, to stand in for a module that does not compile.
    is_ours: bool = False

    def text(self, folder: Folder) -> str:
        return _marked(self.lines, folder)


def read_units(folder: Folder, compiler: Compiler) -> list[Unit]:
    """Main programs among them."""
    units: dict[Path, list[Unit]] = {}
    included: set[Path] = set()
    for file in folder.sources:
        text = read_text(file)
        is_fixed = file.suffix.lower() not in _FREE_SUFFIXES and not _FREE_FORM_SIGN.search(text)
        lines = list(_lines([file], is_fixed, folder))
        included |= {line.file for line in lines} - {file}
        if any(_DIRECTIVE.match(line.text) for line in lines):
            lines = _preprocessed(lines, is_fixed, folder, compiler)
        units[file] = list(_split(file, lines, is_fixed))
        has_main = any(unit.kind == "program" for unit in units[file])
        for unit in units[file]:
            unit.is_with_main = has_main
    # A file that is included may need its host, where its routines are found in any case. But
    # those that the host takes in after CONTAINS can be called only from their own file.
    every = [unit for found in units.values() for unit in found]
    contained = {
        (name, line.file) for unit in every for name in unit.internal for line in unit.lines
    }
    return [
        unit
        for unit in every
        if unit.file not in included - {folder.path} or (unit.name, unit.file) in contained
    ]


def _lines(chain: list[Path], is_fixed: bool, folder: Folder) -> Iterator[Line]:
    """The code of the last file in a chain of includes, without comment lines or card numbers."""
    file = chain[-1]
    texts = read_text(file).replace("\f", "").split("\n")
    comment = re.compile(r"[cCdD*]|(?! {5}!)\s*!|\s*$" if is_fixed else r"\s*(!|$)")
    lines = [Line(file, n, text) for n, text in enumerate(texts, 1) if not comment.match(text)]
    if is_fixed and _has_card_numbers(lines):
        lines = [line._replace(text=line.text[:72]) for line in lines]
    for line in lines:
        named = _INCLUDE.match(line.text)
        if named and (other := folder.included(named[1], file)) and other not in chain:
            yield from _lines([*chain, other], is_fixed, folder)
        elif line.text.strip():
            yield line


def _has_card_numbers(lines: Sequence[Line]) -> bool:
    """Columns beyond 72 hold card numbers in some old files, and code in others."""
    long = [line.text.rstrip() for line in lines if _bare(line.text)[72:].strip()]
    if any(text[:72].strip().lower() == "end" for text in long):
        return True
    return all(len(text) <= 88 and re.fullmatch(r"[\w .]*\d\d", text[72:]) for text in long)


def _bare(text: str) -> str:
    """Without a remark at its end. A ! in column 6 may mark a continuation."""
    start = 6 if text.startswith("     !") else 0
    return text[:start] + _STRING_OR_REMARK.sub(lambda m: "" if m[1] else m[0], text[start:])


def _marked(lines: Sequence[Line], folder: Folder) -> str:
    texts, expected = [], None
    for file, number, text in lines:
        if (file, number) != expected:
            texts.append(line_marker(number, folder.shown(file)))
        texts.append(text)
        expected = (file, number + 1)
    return "\n".join([*texts, ""])


def _preprocessed(
    lines: list[Line], is_fixed: bool, folder: Folder, compiler: Compiler
) -> list[Line]:
    """The comments go first, as the preprocessor would act on a backslash or /* in one."""
    bare = [
        line if "#" in line.text[:5] else line._replace(text=_bare(line.text)) for line in lines
    ]
    copy = compiler.new_file(".f" if is_fixed else ".f90", _marked(bare, folder))
    try:
        output = compiler.run("-E", "-cpp", copy)
    except CompileError:
        return lines  # it will fail again, and be reported, only if it is needed
    files = {folder.shown(line.file): line.file for line in lines}
    found, file, number = [], lines[0].file, 0
    for text in output.split("\n"):
        if marker := _MARKER.match(text):
            file, number = files.get(marker[2], file), int(marker[1])
            continue
        if text.strip():
            found.append(Line(file, number, text))
        number += 1
    return found


def statements(lines: Sequence[Line], is_fixed: bool) -> Iterator[tuple[list[Line], str]]:
    """Each line with its continuations, and their code in lower case without spaces or label."""
    group: list[Line] = []
    code = ""
    for line in lines:
        text = _bare(line.text).rstrip()
        mark = re.match(r" {5}[^\s0]| {0,5}\t[1-9]", text) if is_fixed else None
        if group and not (mark or code.endswith("&")):
            yield group, code
            group, code = [], ""
        group.append(line)
        text = text[mark.end() :] if mark else text.lstrip("& \t" if code else "0123456789 \t")
        code = code.removesuffix("&") + "".join(text.lower().split())
    if group:
        yield group, code


def _split(file: Path, lines: Sequence[Line], is_fixed: bool) -> Iterator[Unit]:
    unit = Unit(file, is_fixed)
    # What is open: "module", "procedure", "interface" and so on, innermost last.
    scopes: list[str] = []
    for group, code in statements(lines, is_fixed):
        unit.lines += group
        unit.code += f"{code}\n"
        for statement in filter(None, _STRING_OR_REMARK.sub("''", code).split(";")):
            _follow(statement, unit, scopes)
        if not scopes:
            yield unit
            unit = Unit(file, is_fixed)
    if unit.lines:
        yield unit


def _follow(statement: str, unit: Unit, scopes: list[str]) -> None:
    """Record what one statement opens, closes, defines or uses."""
    procedure = _PROCEDURE.fullmatch(statement)
    if statement.startswith("#"):
        return
    if not scopes:
        if procedure:
            unit.kind, unit.name = "procedure", procedure[1]
            unit.procedures.add(unit.name)
        elif opening := re.fullmatch(r"(module|blockdata)(\w*)", statement):
            unit.kind, unit.name = opening.groups()
        if not _END.fullmatch(statement):
            scopes.append(unit.kind)
    elif procedure and scopes[-1].endswith(("contains", "interface")):
        if "interface" not in scopes:
            is_callable = scopes == ["module contains"]
            (unit.procedures if is_callable else unit.internal).add(procedure[1])
        scopes.append("procedure")
    elif statement == "contains":
        scopes[-1] = f"{scopes[-1].split()[0]} contains"  # a derived type may have had one
    elif (
        statement.startswith("endinterface")
        if scopes[-1] == "interface"
        else _END.fullmatch(statement)
    ):
        scopes.pop()
    elif interface := _INTERFACE.fullmatch(statement):
        unit.generics |= {interface[1]} if unit.kind == "module" and len(scopes) == 1 else set()
        scopes.append("interface")
    elif use := _USE.fullmatch(statement):
        unit.uses.append(use[1])
    elif entry := re.fullmatch(r"entry(\w+)(?:\([^=]*\))?", statement):
        unit.procedures.add(entry[1])
    elif procedure:
        # After junk or a lost END. It will not compile, which is better said than passed over.
        unit.procedures.add(procedure[1])
        if unit.kind == "program":
            unit.kind, unit.name = "procedure", procedure[1]
