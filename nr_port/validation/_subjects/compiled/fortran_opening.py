"""Makes a named Fortran procedure callable when it is private, or lies inside a main program."""

import re
from dataclasses import replace

from nr_port.validation._subjects.compiled.fortran_units import Line, Unit, statements

_DECLARATION = re.compile(
    r"use|implicit|real|integer|logical|complex|character|double|type|class|procedure|parameter"
    r"|dimension|common|data|save|external|intrinsic|allocatable|target|namelist"
)
_ASSIGNMENT = re.compile(r"\w+(\(.*\))?=.*")
_BLOCK = re.compile(r"(abstract)?interface.*|type(?!\().*")
_END_OF_BLOCK = re.compile(r"end(interface|type).*")


def opened(unit: Unit, name: str) -> Unit:
    if unit.kind == "module" and name in unit.procedures | unit.generics:
        return _all_public(unit)
    if unit.kind == "program" and name in unit.internal:
        return _as_a_module(unit)
    return unit


def _all_public(module: Unit) -> Unit:
    lines = [
        line
        for group, code in statements(module.lines, module.is_fixed)
        if not re.fullmatch(r"private(::)?[\w,]*", code)
        for line in group
    ]
    return replace(module, lines=lines)


def _as_a_module(program: Unit) -> Unit:
    """With the program's declarations and procedures, but none of its own work."""
    name = "nr_port_program"
    lines = [_written(program.lines[0], f"module {name}")]
    *body, (last, _) = statements(program.lines, program.is_fixed)
    blocks, is_inside = 0, False
    for group, code in body:
        is_declaration = _DECLARATION.match(code) and not _ASSIGNMENT.fullmatch(code)
        blocks += bool(_BLOCK.fullmatch(code)) and "=" not in code
        is_inside = is_inside or code == "contains"
        if is_inside or blocks or is_declaration or "::" in code.partition("=")[0]:
            lines += group
        blocks -= bool(_END_OF_BLOCK.fullmatch(code))
    lines.append(_written(last[0], "end module"))
    return replace(
        program, lines=lines, kind="module", name=name, procedures=program.internal, internal=set()
    )


def _written(place: Line, statement: str) -> Line:
    """From column 7, which suits both forms of source."""
    return place._replace(text=f"      {statement}")
