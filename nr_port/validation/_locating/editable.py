"""Chooses the parts of a listing that may be edited: arithmetic and comparisons, and no more."""

import ast
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from nr_port.validation._locating.listing import Listing, head_of, names_in
from nr_port.validation._locating.ownership import NUMERICAL_PACKAGES

_CALCULATING = ast.Assign, ast.AugAssign, ast.AnnAssign, ast.Return, ast.Expr, ast.Assert
_FILLING = "append", "extend"


class Statement(NamedTuple):
    line: int
    # Each node that may be changed, with the node that holds it.
    nodes: list[tuple[Any, Any]]
    # The variables that hold numbers and could be meant here, with their shapes.
    variables: dict[str, str]
    # The names that are defined here, whatever they hold.
    defined: set[str]


def names_used(listing: Listing, ran: Collection[int]) -> set[str]:
    """The variables and the attributes in the statements that ran."""
    heads = (part for node, _ in _in_functions(listing.tree, None, ran) for part in head_of(node))
    nodes = (node for part in heads for node in ast.walk(part))
    return {getattr(node, "id", "") or getattr(node, "attr", "") for node in nodes}


def statements(listing: Listing, ran: Collection[int], used: set[str]) -> Iterator[Statement]:
    """Those that ran, with the defaults of their functions and the constants that are used."""
    found, read = list(_in_functions(listing.tree, None, ran)), set(used)
    constants = [node for node in listing.tree.body if node.lineno in listing.constants]
    for node in reversed(constants):
        if read & set(names_in(node)):
            read |= set(names_in(node))
            found.append((node, node))
    for node, scope in found:
        local = {each.arg for each in ast.walk(scope) if isinstance(each, ast.arg)} | _set_by(scope)
        parts = [part for part in head_of(node) if isinstance(part, (ast.expr, *_CALCULATING))]
        visible = local.union(*map(_set_by, constants))
        if node in constants or isinstance(node, ast.FunctionDef):
            # These are worked out on import, when only the earlier constants exist.
            parts = [getattr(part, "value", part) if part is node else part for part in parts]
            visible = {n for each in constants if each.lineno < node.lineno for n in _set_by(each)}
        shapes = dict.fromkeys(_counters(node), "whole") | listing.shapes
        variables = {name: shapes[name] for name in sorted(visible) if name in shapes}
        nodes = [pair for part in parts for pair in _walk(part, node, listing)]
        yield Statement(node.lineno, nodes, variables, local | listing.known)


def lines_used_on_import(listing: Listing, used: set[str]) -> set[int]:
    """The lines of the functions and constants from which the file worked out a used value.

    Only importing the file again could show all that an edit to one of them does.
    """
    definitions: dict[str, ast.stmt] = {}
    waiting = []
    for node in listing.tree.body:
        if isinstance(node, ast.FunctionDef):
            definitions[node.name] = node
        elif node.lineno in listing.constants:
            definitions |= dict.fromkeys(_set_by(node), node)
        elif not isinstance(node, ast.ClassDef) and used & _filled_by(node):
            waiting.append(node)
    lines: set[int] = set()
    for node in waiting:
        called = {getattr(each.func, "id", "") for each in ast.walk(node) if type(each) is ast.Call}
        for name in set(names_in(node)) & definitions.keys():
            if name in called or not isinstance(definitions[name], ast.FunctionDef):
                waiting.append(found := definitions.pop(name))
                lines |= set(range(found.lineno, (found.end_lineno or 0) + 1))
    return lines


def _filled_by(node: ast.AST) -> set[str]:
    """The names that it sets, or whose contents it sets, as in `table[k] = 1` or `table.append`."""
    found = _set_by(node)
    for each in ast.walk(node):
        is_stored = isinstance(getattr(each, "ctx", None), ast.Store)
        if is_stored or getattr(each, "attr", "") in _FILLING:
            found |= set(names_in(each))
    return found


def _set_by(node: ast.AST) -> set[str]:
    names = (each for each in ast.walk(node) if isinstance(each, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


def _in_functions(node: ast.AST, scope: Any, ran: Collection[int]) -> Iterator[tuple[Any, Any]]:
    """Each statement that ran, with the outermost function around it."""
    for child in ast.iter_child_nodes(node):
        is_function = isinstance(child, ast.FunctionDef)
        around = scope or (child if is_function else None)
        if isinstance(child, ast.stmt):
            starts = [each.lineno for each in child.body] if is_function else [child.lineno]  # type: ignore[attr-defined]
            if any(line in ran for line in starts):
                yield child, around or child
        yield from _in_functions(child, around, ran)


def _counters(statement: ast.stmt) -> Iterator[str]:
    """A comprehension's variables are gone by the time that its function returns."""
    for node in (node for part in head_of(statement) for node in ast.walk(part)):
        if isinstance(node, ast.comprehension):
            yield from names_in(node.target)


def _walk(node: ast.AST, parent: Any, listing: Listing) -> Iterator[tuple[Any, Any]]:
    if _is_text(node) or (isinstance(node, ast.Call) and not _calculates(node, listing)):
        # A lambda is a function of its own, wherever it stands.
        for inner in (each for each in ast.walk(node) if isinstance(each, ast.Lambda)):
            yield from _walk(inner.body, inner, listing)
        return
    if hasattr(node, "col_offset"):
        yield node, parent
    for child in ast.iter_child_nodes(node):
        if child is not getattr(node, "annotation", None):
            yield from _walk(child, node, listing)


def _is_text(node: ast.AST) -> bool:
    if isinstance(node, ast.BinOp):
        return _is_text(node.left) or _is_text(node.right)
    is_literal = isinstance(node, ast.Constant) and isinstance(node.value, str | bytes)
    return is_literal or isinstance(node, ast.JoinedStr)


def _calculates(call: ast.Call, listing: Listing) -> bool:
    root = call.func
    if getattr(root, "attr", "") in _FILLING:
        return True
    while isinstance(root, ast.Attribute | ast.Subscript):
        root = root.value
    if isinstance(root, ast.Call):
        return _calculates(root, listing)
    if not isinstance(root, ast.Name):
        return True
    is_local_function = root is call.func and root.id not in listing.known
    is_trusted = root.id in listing.calculating or root.id in NUMERICAL_PACKAGES
    return is_local_function or is_trusted or root.id in listing.shapes or root.id == "self"
