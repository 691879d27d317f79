"""The small changes that are tried on a statement. Each keeps to one line, and to its layout."""

import ast
import io
import tokenize
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from enum import IntEnum
from itertools import accumulate, pairwise, product
from typing import Any, NamedTuple

from nr_port.validation._locating import slips
from nr_port.validation._locating.editable import Statement
from nr_port.validation._locating.listing import Edit, Listing

_OPERANDS = ast.Name, ast.Constant, ast.Call, ast.Subscript, ast.Attribute
# A statement with more is a table, in which the places for brackets are too many to try.
_MOST_VALUES = 150


class Rarity(IntEnum):
    """How unlikely a slip is. It decides between two edits that both pass."""

    SYMBOL = 0
    WORD = 1
    BRACKETS = 2
    DIGIT = 3
    TERM = 4


class _Change(NamedTuple):
    rarity: Rarity
    # Counted in characters from the start of the file.
    start: int
    end: int
    text: str


class Editor:
    def __init__(self, listing: Listing) -> None:
        self._listing, self._text = listing, "".join(listing.lines)
        self._line_starts = [0, *accumulate(map(len, listing.lines))]
        tokens = tokenize.generate_tokens(io.StringIO(self._text).readline)
        self._tokens = [
            (self._line_starts[token.start[0] - 1] + token.start[1], token.string)
            for token in tokens
            if token.type in (tokenize.OP, tokenize.NAME)
        ]

    def edits(self, statement: Statement) -> dict[Edit, Rarity]:
        changes = [
            change
            for node, parent in statement.nodes
            for change in self._of_node(node, parent, statement)
        ]
        found: dict[Edit, Rarity] = {}
        for rarity, start, end, text in sorted(
            [*changes, *self._brackets(statement)], key=lambda change: change.rarity
        ):
            line, old = bisect_right(self._line_starts, start), self._text[start:end]
            if "\n" not in old and text != old:
                first, last = self._line_starts[line - 1 : line + 1]
                edited = self._text[first:start] + text + self._text[end:last]
                found.setdefault(Edit(self._listing.file, line, edited), rarity)
        return found

    def _of_node(self, node: Any, parent: Any, statement: Statement) -> Iterator[_Change]:
        if isinstance(node, ast.BinOp):
            yield from self._operator(node.left, node.right, slips.OPERATORS)
            yield from self._operands(node)
        elif isinstance(node, ast.AugAssign):
            yield from self._operator(node.target, node.value, slips.ASSIGNMENTS)
        elif isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name | ast.Subscript):
            yield from self._operator(node.targets[0], node.value, slips.ASSIGNMENTS)
        elif isinstance(node, ast.Compare):
            for left, right in pairwise([node.left, *node.comparators]):
                yield from self._operator(left, right, slips.COMPARISONS)
        elif isinstance(node, ast.BoolOp):
            for left, right in pairwise(node.values):
                yield from self._operator(left, right, ("and", "or"))
        elif isinstance(node, ast.UnaryOp):
            start, end = self._span(node)
            operand = self._text[start:end].removeprefix("not").lstrip("+-~ ")
            yield _Change(Rarity.SYMBOL, start, end, operand)
        elif isinstance(node, ast.Constant) and type(node.value) in (int, float):
            yield from self._numbers(node)
        elif isinstance(node, ast.Call):
            yield from self._calls(node)
        elif isinstance(node, ast.Name) and node is not getattr(parent, "func", None):
            yield from self._variables(node, parent, statement)
        if isinstance(node, ast.Call | ast.Tuple):
            for pair in pairwise(node.args if isinstance(node, ast.Call) else node.elts):
                yield self._exchanged(*map(self._span, pair))
        if _is_value(node, parent, statement):
            yield from self._additions(node, parent, statement)

    def _operator(self, left: Any, right: Any, family: tuple[str, ...]) -> Iterator[_Change]:
        for start, symbol in self._tokens_in(self._span(left)[1], self._span(right)[0]):
            if symbol in family or symbol == "^":  # which is a power in other languages
                for other in family:
                    rarity = Rarity.SYMBOL if slips.are_akin(symbol, other) else Rarity.TERM
                    yield _Change(rarity, start, start + len(symbol), other)

    def _operands(self, node: ast.BinOp) -> Iterator[_Change]:
        """The two in the other order, and each alone."""
        start, end = self._span(node)
        between = self._tokens_in(self._span(node.left)[1], self._span(node.right)[0])
        at, symbol = next(token for token in between if token[1] not in "()")
        left, right = self._text[start:at].rstrip(), self._text[at + len(symbol) : end].lstrip()
        yield from (_Change(Rarity.TERM, start, end, alone) for alone in (left, right))
        if symbol not in ("+", "*"):
            yield self._exchanged((start, start + len(left)), (end - len(right), end))

    def _exchanged(self, first: tuple[int, int], second: tuple[int, int]) -> _Change:
        parts = (self._text[a:b] for a, b in (second, (first[1], second[0]), first))
        return _Change(Rarity.WORD, first[0], second[1], "".join(parts))

    def _numbers(self, node: Any) -> Iterator[_Change]:
        start, end = self._span(node)
        text = self._text[start:end]
        if node.value < float("inf"):
            for other in slips.near_numbers(text, node.value):
                is_next = abs(float(other) - node.value) == 1
                yield _Change(Rarity.SYMBOL if is_next else Rarity.WORD, start, end, other)
        yield from (_Change(Rarity.DIGIT, start, end, n) for n in slips.mistyped_numbers(text))

    def _calls(self, node: ast.Call) -> Iterator[_Change]:
        name = getattr(node.func, "id", "") or getattr(node.func, "attr", "")
        end = self._span(node.func)[1]
        for other in slips.confused_with(name):
            yield _Change(Rarity.SYMBOL, end - len(name), end, other)
        if len(node.args) == 1 and not node.keywords:
            yield _Change(Rarity.TERM, *self._span(node), self._bracketed(node.args[0]))

    def _variables(self, node: ast.Name, parent: Any, statement: Statement) -> Iterator[_Change]:
        shape = statement.variables.get(node.id) or self._listing.shapes.get(node.id)
        # One that is misspelt, or is used before it is set, has never been seen with a number.
        is_operand = isinstance(parent, ast.BinOp | ast.Compare | ast.Subscript)
        if shape or is_operand or node.id not in statement.defined:
            for name, other in statement.variables.items():
                is_alike = not shape or (shape == "array") == (other == "array")
                yield _Change(Rarity.WORD if is_alike else Rarity.TERM, *self._span(node), name)

    def _additions(self, node: Any, parent: Any, statement: Statement) -> Iterator[_Change]:
        """What may have been left out: a sign, `abs`, a root, a square, or 1 more or less."""
        start, end = self._span(node)
        text, operand = self._text[start:end], self._bracketed(node)
        is_inner = isinstance(parent, ast.BinOp | ast.UnaryOp)
        others = [] if is_inner else [f"-{operand}"]
        if not isinstance(node, ast.Constant):
            roots = [f"{name}sqrt" for name in ("math.", "np.", "") if f"{name}sqrt(" in self._text]
            is_bracketed = self._text[start - 1] + self._text[end : end + 1] == "()"
            for name in ("abs", *roots[:1]):
                if is_bracketed and not self._opens_a_call(start - 1):
                    yield _Change(Rarity.WORD, start - 1, start - 1, name)
                others.append(f"{name}({text})")
            others += [f"{operand} ** 2", f"{operand} ** 0.5"]
            needs_brackets = is_inner and not isinstance(node, ast.BinOp)
            for shifted in (f"{text} + 1", f"{text} - 1", f"1 - {operand}"):
                others.append(f"({shifted})" if needs_brackets else shifted)
            others += [] if is_inner else [f"2 * {operand}", f"{operand} / 2"]
        yield from (_Change(Rarity.TERM, start, end, other) for other in others)

    def _brackets(self, statement: Statement) -> Iterator[_Change]:
        """A pair is added, taken away, or has one of its two moved."""
        values = [node for node, parent in statement.nodes if _is_value(node, parent, statement)]
        spans = [self._span(node) for node in values]
        if len(values) > _MOST_VALUES or not any(isinstance(n, ast.BinOp) for n in values):
            return
        first, last = min(start for start, _ in spans), max(end for _, end in spans)
        pairs = self._pairs_in(first, last)
        starts = sorted({start for start, _ in spans} | {start for start, _ in pairs})
        ends = sorted({end for _, end in spans} | {end + 1 for _, end in pairs})
        text = self._text

        def change(start: int, end: int, new: str) -> _Change:
            return _Change(Rarity.BRACKETS, start, end, new)

        for start, end in product(starts, ends):
            if start < end and (start, end) not in spans and _is_operation(text[start:end]):
                yield change(start, end, f"({text[start:end]})")
        for opening, closing in pairs:
            inside = text[opening + 1 : closing]
            is_call = self._opens_a_call(opening)
            if not is_call:
                yield change(opening, closing + 1, inside)
            for end in ends:
                moved = text[opening + 1 : min(closing, end)] + text[closing + 1 : end]
                if end > opening and _parsed(moved):
                    rest = text[end:closing]
                    yield change(opening, max(end, closing + 1), f"({moved}){rest}")
            for start in starts if not is_call else ():
                moved = text[start:opening] + text[max(opening + 1, start) : closing]
                if start < closing and _is_operation(moved):
                    rest = text[opening + 1 : start]
                    yield change(min(start, opening), closing + 1, f"{rest}({moved})")

    def _opens_a_call(self, bracket: int) -> bool:
        return self._text[bracket - 1].isalnum() or self._text[bracket - 1] in "_)]"

    def _pairs_in(self, start: int, end: int) -> list[tuple[int, int]]:
        pairs, open_at = [], []
        for at, symbol in self._tokens_in(start, end):
            if symbol == "(":
                open_at.append(at)
            elif symbol == ")" and open_at:
                pairs.append((open_at.pop(), at))
        return pairs

    def _bracketed(self, node: Any) -> str:
        text = self._text[slice(*self._span(node))]
        return text if isinstance(node, _OPERANDS) else f"({text})"

    def _tokens_in(self, start: int, end: int) -> list[tuple[int, str]]:
        return self._tokens[bisect_left(self._tokens, (start,)) : bisect_left(self._tokens, (end,))]

    def _span(self, node: Any) -> tuple[int, int]:
        def place(line: int, offset: int) -> int:
            before = self._listing.lines[line - 1].encode()[:offset].decode()  # it counts bytes
            return self._line_starts[line - 1] + len(before)

        return place(node.lineno, node.col_offset), place(node.end_lineno, node.end_col_offset)


def _is_value(node: Any, parent: Any, statement: Statement) -> bool:
    """Whether it is read, and may well be a number or an array of them."""
    is_owner = isinstance(parent, ast.Attribute | ast.Subscript) and node is parent.value
    if is_owner or node is getattr(parent, "func", None) or isinstance(parent, ast.Expr):
        return False
    if not isinstance(getattr(node, "ctx", ast.Load()), ast.Load):
        return False
    if isinstance(node, ast.Name):
        return node.id in statement.variables
    if isinstance(node, ast.Constant):
        return type(node.value) in (int, float)
    return isinstance(node, (*_OPERANDS, ast.BinOp, ast.UnaryOp))


def _parsed(text: str) -> ast.expr | None:
    try:
        return ast.parse(text, mode="eval").body if "\n" not in text else None
    except SyntaxError:
        return None


def _is_operation(text: str) -> bool:
    return isinstance(_parsed(text), ast.BinOp)
