"""Reads a function's definition from preprocessed C, in ANSI or Kernighan and Ritchie style."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from nr_port.validation._subjects.compiled.interfaces import Parameter, Role

_COMMENT_OR_STRING = re.compile(
    r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""", re.S
)
_BRACKETS = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
_NOISE = re.compile(
    rf"\b(?:__attribute__|__declspec)\s*{_BRACKETS}"
    r"|\b(?:register|extern|static|volatile|constexpr|_*(?:inline|restrict|extension)_*)\b"
    r"|\bstd *::"
)
# C++ braces that hide nothing: those of extern "C", and of a namespace without a name.
_OPEN_BLOCK = re.compile(r'(\bextern\s*""|\bnamespace)\s*$')
# A name and brackets, followed by what cannot follow a call or a prototype.
_DEFINITION = re.compile(rf"\b(\w+)\s*(?=({_BRACKETS})\s*[{{\w])")
_REALS = {"float": 4, "double": 8, "long double": 16, "double long": 16}
_INTEGER_WORDS = {"unsigned", "signed", "long", "short", "int"}
_TYPE_WORDS = {*_INTEGER_WORDS, "float", "double", "void", "char", "const"}
_ROLES: dict[tuple[str, int], list[Role]] = {
    ("real", 0): ["number"],
    ("real", 1): ["vector", "output"],
    ("real", 2): ["table"],
    ("integer", 0): ["length"],
    ("integer", 2): ["counts"],
}


@dataclass(frozen=True)
class Type:
    """With typedefs resolved. For a function, `base` and `stars` are those of its result."""

    base: str
    stars: int = 0
    is_const: bool = False
    # Those of a function or a pointer to one. Empty if it has no prototype.
    parameters: tuple["Type", ...] | None = None

    def promoted(self) -> "Type":
        """As it travels to a function that has no prototype."""
        return Type("double") if self == Type("float") else self

    @property
    def roles(self) -> list[Role]:
        if self.parameters is not None:
            result, taken = replace(self, parameters=None), [t.roles for t in self.parameters]
            if "number" in result.roles and taken in ([], [["number"]]):
                return ["cdf"]
            shares = [["number"]] * 2 + [["vector", "output"]] * 4
            return ["model"] if result.is_no_result and taken in ([], shares) else []
        is_integer = set(self.base.split()) <= _INTEGER_WORDS
        kind = "real" if self.base in _REALS else "integer" if is_integer else ""
        roles = _ROLES.get((kind, self.stars), [])
        return [role for role in roles if role != "output" or not self.is_const]

    @property
    def is_no_result(self) -> bool:
        """Old code leaves int for void, and some forks return a status."""
        return self.base in ("void", "int") and not self.stars

    def as_parameter(self, text: str) -> Parameter:
        return Parameter(text, self.roles, self.base, _REALS.get(self.base, 0))


@dataclass
class Function:
    name: str
    result: Type
    # Each with its declaration as written.
    parameters: list[tuple[str, Type]]
    has_prototype: bool
    is_static: bool


def without_comments(text: str) -> str:
    """Strings are emptied too."""
    return _COMMENT_OR_STRING.sub(lambda found: " " if found[0][0] == "/" else '""', text)


def without_directives(code: str) -> str:
    return re.sub(r"(?m)^[ \t]*#(?:.*\\\n)*.*", "", code)


def _as_c(preprocessed: str) -> str:
    """With C's words for what C++ says differently."""
    code = re.sub(r"\bnoexcept\b", "", without_directives(without_comments(preprocessed)))
    return re.sub(r"\busing\s+(\w+)\s*=([^;]*);", r"typedef \2 \1;", code)


def defined_names(code: str) -> dict[str, str]:
    """What a file seems to define, each with its bracketed parameters. It may list too much."""
    return dict(reversed(_DEFINITION.findall(without_directives(code))))


def read_function(preprocessed: str, name: str) -> Function | None:
    code = outside_braces(_as_c(preprocessed))
    pattern = rf"\b{re.escape(name)}\s*({_BRACKETS})\s*((?:\w[^{{}}]*;)?)\s*\{{"
    for found in re.finditer(pattern, code):
        listed, old_style = _split(found[1][1:-1]), found[2]
        if old_style and not all(re.fullmatch(r"\w+", each) for each in listed):
            continue  # a prototype, with an attribute after it
        before = code[: found.start()]
        head = before[max(before.rfind(";"), before.rfind("}")) + 1 :]
        typedefs = _typedefs(before)
        if old_style:
            every = (each for part in old_style.split(";") for each in _declared(part, typedefs))
            known = {name: (text, kind) for name, text, kind in every}
            parameters = [known.get(each, (f"int {each}", Type("int"))) for each in listed]
        else:
            parameters = [(each, _parsed(each, typedefs)[1]) for each in listed if each != "void"]
        result = _parsed(f"{head} {name}", typedefs)[1]
        return Function(name, result, parameters, not old_style, "static" in head.split())
    return None


def read_declaration(preprocessed: str, name: str) -> Type | None:
    """Of a function, inside another or not. Old code lists it among variables: "float x, f();"."""
    code = _as_c(preprocessed)
    typedefs = _typedefs(outside_braces(code))
    for statement in re.split(r"[;{}]", code):
        if re.search(rf"\b{re.escape(name)}\s*\(", statement):
            words = re.findall(r"\w+|\S", _NOISE.sub(" ", statement.replace('""', "")))
            if words[0] in _TYPE_WORDS or words[0] in typedefs:
                for declared, _, kind in _declared(re.sub(r"=[^,]*", "", statement), typedefs):
                    if declared == name and kind.parameters is not None:
                        return kind
    return None


def _typedefs(code: str) -> dict[str, Type]:
    typedefs: dict[str, Type] = {}
    for typedef in re.findall(r"\btypedef\b([^;]*);", code):
        typedefs |= {name: kind for name, _, kind in _declared(typedef, typedefs)}
    return typedefs


def outside_braces(code: str) -> str:
    kept: list[str] = []
    depth = open_blocks = 0
    for piece in re.split(r"([{}])", code):
        if depth == 0 and piece == "{" and _OPEN_BLOCK.search(kept[-1][-40:]):
            open_blocks, piece = open_blocks + 1, ";"
        elif depth == 0 and piece == "}" and open_blocks:
            open_blocks, piece = open_blocks - 1, ";"
        depth -= piece == "}"
        if depth == 0:
            kept.append(piece)
        depth += piece == "{"
    return "".join(kept)


def _split(text: str) -> list[str]:
    """At the commas that are not in brackets."""
    parts = re.findall(rf"(?:{_BRACKETS}|[^,()])+", text)
    return [" ".join(part.split()) for part in parts if part.strip()]


def _declared(text: str, typedefs: dict[str, Type]) -> Iterator[tuple[str, str, Type]]:
    """The name, declaration and type of each of the things in such as "float *a, b[]"."""
    base = ""
    for part in _split(_NOISE.sub(" ", text)):
        declaration = f"{base} {part}".strip()
        name, kind = _parsed(declaration, typedefs)
        base = base or re.split(rf"[*(]|\b{name}\b", part)[0].strip()
        yield name, declaration, kind


def _parsed(declaration: str, typedefs: dict[str, Type]) -> tuple[str, Type]:
    """The name, if it has one, and the type."""
    # A reference travels as a pointer does.
    text = _NOISE.sub(" ", declaration).strip().replace("&", "*")
    if function := re.fullmatch(rf"([^()]*)(?:\(\s*\*[\s\w]*?(\w*)\s*\))?\s*({_BRACKETS})", text):
        name, result = _parsed(f"{function[1]} {function[2] or ''}", typedefs)
        taken = tuple(_parsed(each, typedefs)[1] for each in _split(function[3][1:-1]))
        return name, replace(result, parameters=taken)
    words = re.findall(r"\w+", re.sub(r"\[.*\]", "", text))
    is_type = bool(words) and (
        words[-1] in _TYPE_WORDS or (len(words) == 1 and words[0] in typedefs)
    )
    name = words.pop() if words and not is_type else ""
    base = " ".join(word for word in words if word != "const") or "int"
    if "(" in text or text.count("[") > 1:  # an array of arrays is no pointer to pointers
        return name, Type(text)
    known = typedefs.get(base, Type(base))
    stars = text.count("*") + text.count("[") if known.parameters is None else 0
    is_const = known.is_const or "const" in text.partition("*")[0].split()
    return name, replace(known, stars=known.stars + stars, is_const=is_const)
