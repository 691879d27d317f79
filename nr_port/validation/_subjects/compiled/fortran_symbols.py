"""Reads interfaces and calls from gfortran's dump of a parsed unit.

There the compiler has already settled implicit types, kinds and what comes from modules. The
dump is never translated.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from nr_port.validation._subjects.compiled.interfaces import Parameter, Role

DUMP_FLAG = "-fdump-fortran-original"
_CALL = re.compile(r"CALL (\w+) (?=\()|(\w+)\[\[(?=\()")
_VARIABLE = re.compile(r"\w+:(\w+)(?:\(FULL\))?")
# A literal of the default kind has no suffix.
_REAL_LITERAL = re.compile(r"(-?\d\.\d+(?:e[-+]?\d+)?)(?:_(\d+))?")
# An expression is dumped with its operators first, and with its operands all of one kind.
_FIRST_OPERAND = re.compile(
    r"(?:\((?:[-+*/]|\*\*|U[-+]|parens) |__(?:abs|sqrt|exp|log)_r\d+\[\[\(\()*"
)
_CONVERSION = re.compile(r"__convert_\w+_r(\d+)|__dble_")
_ROLES: dict[tuple[str, int], list[Role]] = {
    ("real", 0): ["number", "output"],
    ("real", 1): ["vector"],
    ("real", 2): ["table"],
    ("integer", 0): ["length"],
    ("integer", 2): ["counts"],
}


@dataclass
class Symbol:
    name: str
    type: str = "unknown"
    kind: int = 0
    attributes: set[str] = field(default_factory=set)
    rank: int = 0
    is_assumed_shape: bool = False
    arguments: list[str] = field(default_factory=list)
    specifics: list[str] = field(default_factory=list)
    # Its name in C, if it has bind(c).
    label: str = ""

    @property
    def is_subroutine(self) -> bool:
        return "SUBROUTINE" in self.attributes

    @property
    def declared_type(self) -> str:
        return f"{self.type}({self.kind})" if self.type in ("real", "integer") else self.type

    @property
    def roles(self) -> list[Role]:
        """The parts that its type and rank allow."""
        return _ROLES.get((self.type, self.rank), [])

    def as_parameter(self) -> Parameter:
        shape = f"({','.join((':' if self.is_assumed_shape else '*') * self.rank)})"
        text = f"{self.declared_type} {self.name}" + (shape if self.rank else "")
        roles = self.roles
        if {"DUMMY(IN)", "VALUE"} & self.attributes:
            roles = [role for role in roles if role != "output"]
            text = f"intent(in) {text}"
        if "PROCEDURE" in self.attributes:
            # One that is only passed on is not known to be a function or a subroutine.
            roles = ["model"] if "FUNCTION" not in self.attributes else []
            roles += ["cdf"] if self.type in ("real", "unknown") and not self.is_subroutine else []
            text = f"procedure {self.name}"
        if other := {"POINTER", "ALLOCATABLE"} & self.attributes:
            roles, text = [], f"{min(other).lower()} {text}"
        return Parameter(
            text, roles, self.declared_type, self.kind, self.name, self.is_assumed_shape
        )

    def as_result(self) -> Parameter | None:
        if self.is_subroutine:
            return None
        text = self.declared_type + (" array" if self.rank else "")
        return Parameter(text, self.roles, self.declared_type, self.kind)


@dataclass
class Scope:
    name: str
    symbols: dict[str, Symbol] = field(default_factory=dict)
    code: str = ""


@dataclass
class Procedure:
    symbol: Symbol
    dummies: list[Symbol]

    @property
    def required(self) -> list[Symbol]:
        """Without the optional arguments at the end."""
        dummies = list(self.dummies)
        while dummies and "OPTIONAL" in dummies[-1].attributes:
            dummies.pop()
        return dummies


def read_scopes(dump: str) -> list[Scope]:
    """The unit's own scope, and then those inside it."""
    scopes: list[Scope] = []
    symbol = Symbol("")
    for line in map(str.strip, dump.splitlines()):
        label, _, rest = (part.strip() for part in line.partition(":"))
        if line.startswith("procedure name = "):
            scopes.append(Scope(line.split()[-1]))
        elif not scopes:
            continue
        elif label == "symtree":
            symbol = Symbol(rest.split("'")[1])
            symbol.label = "".join(re.findall(r"binding_label: '(\w+)'", rest))
            if "from namespace" not in rest:
                scopes[-1].symbols[symbol.name] = symbol
        elif label == "type spec" and (spec := re.match(r"\((\w+) ?(\d*)", rest)):
            symbol.type, symbol.kind = spec[1].lower(), int(spec[2] or 0)
        elif label == "attributes":
            symbol.attributes = set(rest[1:-1].split())
        elif label == "Array spec" and (spec := re.match(r"\((\d+)", rest)):
            symbol.rank = int(spec[1])
            symbol.is_assumed_shape = "AS_ASSUMED_SHAPE" in rest or "AS_DEFERRED" in rest
        elif label == "Formal arglist":
            symbol.arguments = rest.split()
        elif label == "Generic interfaces":
            symbol.specifics = rest.split()
        else:
            scopes[-1].code += re.sub(r"'[^']*'", "''", line) + "\n"
    return scopes


def procedure_in(scopes: list[Scope], name: str) -> Procedure | None:
    symbol = scopes[0].symbols.get(name) if scopes else None
    if symbol is None:
        return None
    # An ENTRY has no scope of its own, but shares its host's.
    hosts = [scope for scope in scopes if scope.name == name] or [
        scope for scope in scopes if f"ENTRY {name}\n" in scope.code
    ]
    if not hosts:
        return None
    dummies = [hosts[0].symbols.get(each, Symbol(each)) for each in symbol.arguments]
    return Procedure(symbol, dummies)


def callees(scope: Scope) -> list[str]:
    return list(dict.fromkeys(call[1] or call[2] for call in _CALL.finditer(scope.code)))


def calls_of(scope: Scope, name: str, default_kind: int) -> Iterator[list[Symbol | None]]:
    """The arguments of each call, each as a symbol of its type. None where that is not known."""
    for call in _CALL.finditer(scope.code):
        if name in call.groups():
            yield [_typed(each, scope, default_kind) for each in _bracketed(scope.code, call.end())]


def _typed(argument: str, scope: Scope, default_kind: int) -> Symbol | None:
    """A bare literal is left unknown, since one of the wrong precision is a common fault."""
    if variable := _VARIABLE.fullmatch(argument):
        return scope.symbols.get(variable[1])
    operand = _FIRST_OPERAND.sub("", argument, count=1)
    kind = 0
    if conversion := _CONVERSION.match(operand):
        kind = int(conversion[1] or 8)
    elif (literal := _REAL_LITERAL.match(operand)) and operand != argument:
        kind = int(literal[2] or default_kind)
    elif (variable := _VARIABLE.match(operand)) and (symbol := scope.symbols.get(variable[1])):
        kind = symbol.kind if symbol.type == "real" else 0
    return Symbol("", "real", kind) if kind else None


def wrong_precisions(
    scope: Scope, externals: dict[str, Procedure], default_kind: int
) -> Iterator[str]:
    """Where a scope's calls disagree with the routines called. No compiler checks across files."""
    for call in _CALL.finditer(scope.code):
        name = call[1] or call[2]
        if name not in externals:
            continue
        callee, declared = externals[name], scope.symbols.get(name)
        for argument, dummy in zip(_bracketed(scope.code, call.end()), callee.dummies):  # noqa: B905
            literal = _REAL_LITERAL.fullmatch(argument)
            kind = int(literal[2] or default_kind) if literal else dummy.kind
            if literal and dummy.type == "real" and kind != dummy.kind:
                yield (
                    f"passes the {_precision(kind)}-precision literal {float(literal[1]):.7g} to "
                    f"{name}, whose {dummy.name} is {_precision(dummy.kind)} precision"
                )
        result = callee.symbol
        if declared and declared.type == result.type == "real" and declared.kind != result.kind:
            yield (
                f"takes {name} for {_precision(declared.kind)} precision, but it returns "
                f"{_precision(result.kind)}"
            )


def _precision(kind: int) -> str:
    return {4: "single", 8: "double"}.get(kind, "extended")


def _bracketed(code: str, start: int) -> Iterator[str]:
    """The a and b of the "((a) (b))" that begins at `start`."""
    depth = opened = 0
    for index in range(start, len(code)):
        if code[index] == "(":
            depth += 1
            opened = index if depth == 2 else opened
        elif code[index] == ")":
            depth -= 1
            if depth == 0:
                return
            if depth == 1:
                yield code[opened + 1 : index]
