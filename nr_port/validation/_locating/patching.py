"""Makes the functions of one file behave as if a line had been edited. The file is not touched.

The file is not run again either, since a script or a notebook's cell may do anything at its top
level. Its functions are given new code, and its constants and defaults are worked out again.
"""

import __future__

import ast
import builtins
from types import CodeType, FunctionType
from typing import Any

from nr_port.validation._locating.listing import Edit, Listing, head_of
from nr_port.validation._locating.ownership import is_plain_arithmetic, only_calculates, shape_of
from nr_port.validation._locating.state import all_code


class Patcher:
    def __init__(
        self, file: str, lines: list[str], scope: dict[str, Any], functions: list[FunctionType]
    ) -> None:
        self._file, self._lines, self._scope = file, lines, scope
        flags = functions[0].__code__.co_flags if functions else 0
        self._flags = flags & __future__.annotations.compiler_flag
        tree = ast.parse("".join(lines))
        self._constants = [each for each in tree.body if self._is_constant(each)]
        names = (name for each in self._constants for name in self._assigned_by(each))
        self._unedited_values = {name: scope[name] for name in names}
        # For the span of each top-level statement: its live functions, each with its code's place.
        self._live: dict[range, list[tuple[FunctionType, int]]] = {}
        for statement in tree.body:
            first = min(n.lineno for n in [statement, *getattr(statement, "decorator_list", [])])
            span = range(first, (statement.end_lineno or first) + 1)
            inside = [each for each in functions if each.__code__.co_firstlineno in span]
            codes = self._compiled(span, lines) if inside else []
            places = [(each, _place_of(each.__code__, codes)) for each in inside]
            self._live[span] = [(each, place) for each, place in places if place]
            # What is tried must be the source that is shown, even if the file has changed.
            self._install(span, codes)
        self._unedited = {each: each.__code__ for found in self._live.values() for each, _ in found}
        self._heads = {
            line
            for node in ast.walk(tree)
            if isinstance(node, ast.FunctionDef)
            for default in head_of(node)
            for line in range(default.lineno, default.end_lineno + 1)
        }

    def listing(self, shapes: dict[str, str]) -> Listing:
        """`shapes` are those of the local variables that have been seen."""
        names = vars(builtins) | self._scope
        shapes = {name: shape for name in self._scope if (shape := shape_of(names[name]))} | shapes
        calculating = {name for name, thing in names.items() if only_calculates(thing)}
        constants = {each.lineno for each in self._constants}
        return Listing(self._file, self._lines, constants, set(names), calculating, shapes)

    def defines(self, name: str, line: int) -> bool:
        """Whether the source has a function of this name that starts on this line."""
        spans = (span for span in self._live if line in span)
        codes = (code for span in spans for code in self._compiled(span, self._lines))
        return any((code.co_name, code.co_firstlineno) == (name, line) for code in codes)

    def apply(self, edit: Edit) -> dict[str, tuple[Any, Any]]:
        """Return the old and the new value of each constant that was worked out again."""
        lines = edit.applied_to(self._lines)
        span = next(span for span in self._live if edit.line in span)
        self._install(span, self._compiled(span, lines))
        is_constant = any(each.lineno == span[0] for each in self._constants)
        changed = self._set_constants(span[0], lines) if is_constant else {}
        for each in self._live if changed else [span] if edit.line in self._heads else ():
            self._set_defaults(each, lines)
        return changed

    def undo(self) -> None:
        self._scope.update(self._unedited_values)
        for function, code in self._unedited.items():
            function.__code__ = code

    def _parsed(self, span: range, lines: list[str]) -> ast.Module:
        return ast.parse(_text_of(span, lines))

    def _compiled(self, span: range, lines: list[str]) -> list[CodeType]:
        text = _text_of(span, lines)
        return all_code(compile(text, self._file, "exec", self._flags, dont_inherit=True))

    def _install(self, span: range, codes: list[CodeType]) -> None:
        for function, place in self._live[span]:
            if codes[place].co_freevars != function.__code__.co_freevars:
                raise ValueError("a closure that exists already cannot take other variables")
            function.__code__ = codes[place]

    def _is_constant(self, statement: ast.stmt) -> bool:
        """Whether it gives a name a number, or a list of them, that the name still has."""
        if not isinstance(statement, ast.Assign | ast.AnnAssign) or statement.value is None:
            return False
        targets = getattr(statement, "targets", None) or [statement.target]  # type: ignore[union-attr]
        is_named = all(isinstance(n, ast.Name) for t in targets for n in getattr(t, "elts", [t]))
        if not (is_named and is_plain_arithmetic(statement.value, self._scope)):
            return False
        try:
            values = self._assigned_by(statement)
        except Exception:
            return False
        return all(shape_of(v) and repr(v) == repr(self._scope.get(k)) for k, v in values.items())

    def _assigned_by(self, statement: ast.stmt) -> dict[str, Any]:
        values: dict[str, Any] = {}
        exec(compile(ast.Module([statement], []), self._file, "exec"), self._scope, values)
        return {name: value for name, value in values.items() if not name.startswith("__")}

    def _set_constants(self, first_line: int, lines: list[str]) -> dict[str, tuple[Any, Any]]:
        """The later ones may depend on the one that was edited."""
        changed: dict[str, tuple[Any, Any]] = {}
        for old in (each for each in self._constants if each.lineno >= first_line):
            span = range(old.lineno, (old.end_lineno or 0) + 1)
            for statement in self._parsed(span, lines).body:
                value = getattr(statement, "value", None)
                if value and is_plain_arithmetic(value, self._scope):
                    values = self._assigned_by(statement)
                    changed |= {name: (self._scope.get(name), values[name]) for name in values}
                    self._scope.update(values)
        return changed

    def _set_defaults(self, span: range, lines: list[str]) -> None:
        live = {each.__code__.co_name: each for each, _ in self._live[span]}
        for node in ast.walk(self._parsed(span, lines)) if live else ():
            if not (isinstance(node, ast.FunctionDef) and node.name in live):
                continue
            function, arguments = live[node.name], node.args
            if function.__defaults__:
                pairs = zip(arguments.defaults, function.__defaults__, strict=True)
                function.__defaults__ = tuple(self._value_of(*pair) for pair in pairs)
            named = function.__kwdefaults__ or {}
            for argument, default in zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True):
                if default:
                    named[argument.arg] = self._value_of(default, named[argument.arg])

    def _value_of(self, default: ast.expr, old: Any) -> Any:
        if shape_of(old) not in ("whole", "real") or not is_plain_arithmetic(default, self._scope):
            return old
        try:
            return eval(compile(ast.Expression(default), self._file, "eval"), self._scope)
        except NameError:  # it uses a variable of a function that has returned
            return old


def _text_of(span: range, lines: list[str]) -> str:
    """Empty lines keep its own lines at their numbers."""
    return "\n" * (span[0] - 1) + "".join(lines[span[0] - 1 : span[-1]])


def _place_of(code: CodeType, among: list[CodeType]) -> int:
    """It is 0, the place of the statement's own code, if the source has no such function."""
    key = code.co_name, code.co_firstlineno, code.co_freevars
    places = [k for k, c in enumerate(among) if (c.co_name, c.co_firstlineno, c.co_freevars) == key]
    if len(places) > 1:  # lambdas that share a line
        places = [k for k in places if set(among[k].co_positions()) == set(code.co_positions())]
    return places[0] if places else 0
