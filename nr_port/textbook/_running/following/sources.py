"""Finds the source of a user's function, in a file or a notebook, and splits it into statements."""

import ast
import inspect
import re
import sysconfig
import textwrap
from collections import defaultdict
from functools import cache, lru_cache
from pathlib import Path
from types import CodeType
from typing import Any

import nr_port
from nr_port.textbook._running.following.refusals import CannotFollow
from nr_port.textbook._running.following.rewriting import Definition, inner_code, rewritten
from nr_port.textbook._running.places import Place
from nr_port.textbook._running.tracing import Twin, variables_of

_PACKAGE = Path(nr_port.__file__).resolve().parent
_LIBRARIES = [_PACKAGE, Path(sysconfig.get_path("stdlib")).resolve()]
_COMMENT = re.compile(r"#[^\n'\"]*$|#[^\n]*\n(?=\s*$)|(?<=\s)# [^\n]*", re.MULTILINE)


@cache
def is_users(filename: str) -> bool:
    """The port's kernels count too, since an edited copy of one calls the others."""
    if filename.startswith("<"):
        return not filename.startswith("<frozen")
    path = Path(filename).resolve()
    if path.parent == _PACKAGE / "port":
        return path.stem != "precision" and not path.stem.startswith("_")
    is_installed = {"site-packages", "dist-packages"} & set(path.parts)
    return not is_installed and not any(map(path.is_relative_to, _LIBRARIES))


class Source:
    def __init__(
        self, code: CodeType, lines: list[str], definition: Definition, file: ast.AST
    ) -> None:
        self.name, self._lines = code.co_name.strip("<>"), lines
        path = Path(code.co_filename)
        # A notebook's cell has no name worth showing, so it goes by its function's.
        self.file = path.stem if path.suffix == ".py" and path.is_file() else f"<{self.name}>"
        self.key = f"{self.file}:{definition.lineno}:{definition.col_offset}"
        self.code = rewritten(definition, code)
        self.names = {node.id for node in ast.walk(definition) if isinstance(node, ast.Name)}
        constants = (node.value for node in ast.walk(file) if isinstance(node, ast.Constant))
        self.literals = {each for each in constants if isinstance(each, float)}
        # By line, for every line of each statement.
        self.places: dict[int, Place] = {}
        self.twins: dict[int, Twin] = {}
        self._split(definition)
        whole = "".join(lines[definition.lineno - 1 : definition.end_lineno])
        shown = list(enumerate(textwrap.dedent(whole).splitlines(), definition.lineno))
        if isinstance(definition, ast.Lambda):
            shown = [(definition.lineno, self.places[definition.lineno].text)]
        # Each line's text, with its number if a statement starts there.
        self.listing = [(text, n if self.places[n].line == n else 0) for n, text in shown]

    def all_code(self) -> list[CodeType]:
        """With that of the functions and comprehensions inside it."""
        found = [self.code]
        for code in found:
            found += inner_code(code)
        return found

    def _split(self, definition: Definition) -> None:
        """Statements that start on one line count as one. Of an `if` or a loop, the head counts."""
        starting: dict[int, list[Any]] = defaultdict(list)
        for node in ast.walk(definition):
            if isinstance(node, ast.stmt) or node is definition:
                starting[node.lineno].append(node)
        for line, nodes in sorted(starting.items()):
            nodes.sort(key=lambda node: node.col_offset)
            text = "; ".join(map(self._text, nodes)).replace(":; ", ": ")
            twin = Twin(text, "", *variables_of([h for n in nodes for h in _head(n)]), "", line)
            for each in range(line, max(node.end_lineno for node in nodes) + 1):
                self.places[each], self.twins[each] = Place(self.file, line, text), twin
        # `try:` does nothing, and Python comes back to its line on leaving it.
        self.twins = {line: twin for line, twin in self.twins.items() if twin.python != "try:"}
        # Python places some of its own work at the line of a decorator, or at none.
        self.places = defaultdict(lambda: self.places[definition.lineno], self.places)

    def _text(self, node: Any) -> str:
        body = getattr(node, "body", None)
        end = node.end_lineno, node.end_col_offset
        if isinstance(node, ast.Match):
            end = node.subject.end_lineno, node.subject.end_col_offset
        elif isinstance(body, list):
            end = body[0].lineno, body[0].col_offset
        lines = [line.encode() for line in self._lines[node.lineno - 1 : end[0]]]
        lines[-1] = lines[-1][: end[1]]
        lines[0] = lines[0][node.col_offset :]
        text = b"".join(lines).decode()
        text = _COMMENT.sub("", text) if len(lines) > 1 else text
        return re.sub(r"(?<=[(\[]) | (?=[)\]])", "", " ".join(text.replace("\\\n", "").split()))


def _head(node: ast.AST) -> list[ast.AST]:
    """A simple statement, or the expressions in the first line of a compound one."""
    if isinstance(node, ast.Lambda) or not hasattr(node, "body"):
        return [node]
    return [each for each in ast.iter_child_nodes(node) if isinstance(each, ast.expr)]


def source_of(code: CodeType) -> Source:
    try:
        lines = inspect.findsource(code)[0]
    except (OSError, TypeError):
        lines = []
    if source := _source_in(code, code.co_filename, tuple(lines)):
        return source
    raise CannotFollow(
        f"Python has not kept the source of {code.co_name}, or its file has changed since it was "
        "loaded. Define it in a file, or in a notebook's cell with no %% at its top"
    )


@lru_cache(256)
def _source_in(code: CodeType, filename: str, lines: tuple[str, ...]) -> Source | None:
    try:
        tree = ast.parse("".join(lines))
    except SyntaxError:
        return None
    found = [node for node in ast.walk(tree) if _defines(node, code)]
    # Of lambdas that hold one another, the innermost comes last.
    definition: Any = found[-1] if found else None
    return definition and Source(code, list(lines), definition, tree)


def _defines(node: ast.AST, code: CodeType) -> bool:
    if isinstance(node, ast.FunctionDef):
        first_line = min([node.lineno, *(each.lineno for each in node.decorator_list)])
        return (node.name, first_line) == (code.co_name, code.co_firstlineno)
    if not (isinstance(node, ast.Lambda) and code.co_name == "<lambda>"):
        return False
    body: Any = node.body
    start, end = (body.lineno, body.col_offset), (body.end_lineno, body.end_col_offset)
    spans: list[Any] = [each for each in code.co_positions() if each[2] or each[3]]
    is_inside = [start <= (a, c) and (b, d) <= end for a, b, c, d in spans]
    whole = (node.lineno, node.end_lineno, node.col_offset, node.end_col_offset)
    fits = all(inside or span == whole for inside, span in zip(is_inside, spans, strict=True))
    return node.lineno == code.co_firstlineno and fits and (any(is_inside) or not spans)
