"""Every way to change one operator, constant or bound in a C source."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_OPERATORS = {
    "<": ["<=", ">"],
    "<=": ["<", ">"],
    ">": [">=", "<"],
    ">=": [">", "<"],
    "==": ["!="],
    "!=": ["=="],
    "&&": ["||"],
    "||": ["&&"],
    "+": ["-"],
    "-": ["+"],
    "*": ["/", "+"],
    "/": ["*"],
    "%": ["/"],
    "&": ["|"],
    "|": ["&"],
    "<<": [">>"],
    ">>": ["<<"],
    "+=": ["-=", "="],
    "-=": ["+=", "="],
    "*=": ["/=", "="],
    "/=": ["*=", "="],
}
# A binary operator has a space on each side. A bound is what a loop or a test compares with.
_TOKEN = re.compile(
    r"(?P<comment>/\*.*?\*/)|(?<= )(?P<operator>[-+*/%<>=!&|]{1,2})(?= )|(?P<step>\+\+|--)"
    r"|(?<![\w.])(?P<number>\d+(?:\.\d+)?(?:e-\d+)?)"
    r"|(?:(?<=[<>] )|(?<=[<>]= ))(?P<bound>[a-z]+)(?=;| &&| \|\||\))",
    re.DOTALL,
)


class Mutant(NamedTuple):
    source: str
    # The line, and what changed.
    label: str


def _replacements(kind: str | None, text: str) -> list[str]:
    if kind == "operator":
        return _OPERATORS.get(text, [])
    if kind == "step":
        return ["--" if text == "++" else "++"]
    if kind == "bound":
        return [f"{text} + 1", f"{text} - 1"]
    if kind == "number" and text.isdigit():
        return [f"({text} + 1)", f"({text} - 1)"]
    return [f"({text} * 1.01)", f"({text} + 1)"] if kind == "number" else []


def mutants(source: str) -> Iterator[Mutant]:
    for token in _TOKEN.finditer(source):
        line = source.count("\n", 0, token.start()) + 1
        column = token.start() - source.rfind("\n", 0, token.start())
        for new in _replacements(token.lastgroup, token[0]):
            changed = source[: token.start()] + new + source[token.end() :]
            yield Mutant(changed, f"{line}:{column}: {token[0]} to {new}")
