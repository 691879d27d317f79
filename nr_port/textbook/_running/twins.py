"""Pairs each statement of a kernel in nr_port/port with its twin in fortran_ref."""

import ast
import re
from collections.abc import Iterator
from importlib import resources
from typing import NamedTuple

_NOT_A_STATEMENT = re.compile(r"(end\b|else$|real\(\w+\)(,| ::)|integer\b|class\()")


class Statement(NamedTuple):
    first_line: int
    last_line: int
    text: str
    # The number of the book's equation that it computes, from its closing comment.
    equation: str = ""


def _equation(line: str) -> str:
    found = re.search(r"[#!] \(([\d.]+)\)$", line)
    return found[1] if found else ""


def python_source(stem: str) -> str:
    return (resources.files("nr_port.port") / f"{stem}.py").read_text(encoding="utf-8")


def fortran_source(stem: str) -> str:
    file = resources.files("nr_port.fortran") / "sources" / f"{stem}.f90"
    return file.read_text(encoding="utf-8")


def fortran_lines(source: str) -> Iterator[Statement]:
    """Each logical line, without its comment and with its continuations joined."""
    text, first = "", 0
    for number, line in enumerate(source.splitlines(), 1):
        first = first if text else number
        text += line.partition("!")[0].strip()
        if text.endswith("&"):
            text = text[:-1]
        elif text:
            yield Statement(first, number, text, _equation(line))
            text = ""


def fortran_statements(source: str) -> list[Statement]:
    """The executable statements of the file's one routine."""
    lines = list(fortran_lines(source))
    body = lines[[line.text for line in lines].index("contains") + 2 :]
    return [line for line in body if not _NOT_A_STATEMENT.match(line.text)]


def python_statements(source: str) -> list[Statement]:
    """The same, less the two lines that Fortran says in declarations: wp, and the outputs."""
    function = next(node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef))
    lines = source.splitlines()
    statements = []
    for node in ast.walk(function):
        if not isinstance(node, ast.stmt) or node is function:
            continue
        last = node.lineno if hasattr(node, "body") else node.end_lineno or node.lineno
        text = " ".join(line.partition("#")[0].strip() for line in lines[node.lineno - 1 : last])
        gives_outputs = node is function.body[-1] and isinstance(node, ast.Return)
        if not gives_outputs and not text.startswith("wp = "):
            statements.append(Statement(node.lineno, last, text, _equation(lines[last - 1])))
    return sorted(statements)


def twins(stem: str) -> list[tuple[Statement, Statement]]:
    """The Python statements in order, each with its Fortran twin."""
    python, fortran = python_source(stem), fortran_source(stem)
    return list(zip(python_statements(python), fortran_statements(fortran), strict=True))
