"""A file of the user's source, and a change to one of its lines, as plain data."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from nr_port.validation._reports.locations import Location

# A file's name, as Python knows it, and the number of a line in it.
Line: TypeAlias = tuple[str, int]
Function: TypeAlias = ast.FunctionDef | ast.Lambda


class Edit(NamedTuple):
    file: str
    line: int
    # The whole line, as it should read.
    text: str

    def applied_to(self, lines: list[str]) -> list[str]:
        return [*lines[: self.line - 1], self.text, *lines[self.line :]]


@dataclass
class Listing:
    file: str
    lines: list[str]
    # The first lines of the statements that set a constant at the top level.
    constants: set[int]
    # The global names, built-in ones included, and those among them that only calculate.
    known: set[str]
    calculating: set[str]
    # For each variable that holds numbers: "whole", "real" or "array".
    shapes: dict[str, str]

    @cached_property
    def tree(self) -> ast.Module:
        return ast.parse("".join(self.lines))

    @cached_property
    def _starts(self) -> dict[int, int]:
        return {
            line: node.lineno
            for node in ast.walk(self.tree)
            if isinstance(node, ast.stmt)
            for part in head_of(node)
            for line in range(node.lineno, part.end_lineno + 1)
        }

    def start_of(self, line: int) -> int:
        """The first line of the statement that holds this line."""
        return self._starts.get(line, line)

    def function_at(self, line: int) -> str:
        """The name of the innermost function that holds the line, if any does."""
        around = [
            getattr(node, "name", "lambda")
            for node in ast.walk(self.tree)
            if isinstance(node, Function) and node.lineno <= line <= (node.end_lineno or 0)
        ]
        return around[-1] if around else ""

    def location(self, line: int, kind: str, evidence: str, edited: str = "") -> Location:
        path = Path(self.file)
        if not path.is_file():  # a notebook's cell has no name worth showing
            shown = f"<{self.function_at(line) or 'cell'}>"
        else:
            shown = str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
        return Location(shown, line, self.lines[line - 1].strip(), kind, edited.strip(), evidence)


def head_of(statement: ast.stmt) -> list[Any]:
    """A simple statement, or the expressions in the first line of a compound one."""
    if isinstance(statement, ast.FunctionDef):
        return [*statement.args.defaults, *filter(None, statement.args.kw_defaults)]
    if isinstance(statement, ast.For):
        return [statement.iter]
    if isinstance(statement, ast.If | ast.While):
        return [statement.test]
    return [] if hasattr(statement, "body") or isinstance(statement, ast.Match) else [statement]


def names_in(node: ast.AST) -> Iterator[str]:
    return (each.id for each in ast.walk(node) if isinstance(each, ast.Name))
