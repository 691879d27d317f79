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
    r"|\b\w+\s*::"
)
# C++ braces that hide no definition: those of extern "C", and of the user's namespaces.
_OPEN_BLOCK = re.compile(r'\b(?:extern\s*""|namespace\b(?!\s*(?:std\b|__))\s*([\w:]*))\s*$')
# The classes for arrays of the standard library, and of the second and third editions.
_ARRAY_CLASS = re.compile(r"\b(?:vector|valarray|NRVec|NRvector|(NRMat|NRmatrix))\s*<([\w\s]+)>")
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
    is_reference: bool = False
    # 1 or 2 for a C++ class that holds an array of `base`.
    class_rank: int = 0

    def promoted(self) -> "Type":
        """As it travels to a function that has no prototype."""
        return Type("double") if self == Type("float") else self

    @property
    def roles(self) -> list[Role]:
        if self.parameters is not None:
            result, taken = replace(self, parameters=None), [t.roles for t in self.parameters]
            if any(each.stars for each in self.parameters[:2]):
                return []  # our callbacks take their numbers by value
            if "number" in result.roles and taken in ([], [["number"]]):
                return ["cdf"]
            shares = [["number"]] * 2 + [["output"]] * 4
            is_model = [each[-1:] for each in taken] in ([], shares)
            return ["model"] if result.is_no_result and is_model else []
        is_integer = set(self.base.split()) <= _INTEGER_WORDS
        kind = "real" if self.base in _REALS else "integer" if is_integer else ""
        if self.class_rank:
            return _ROLES.get((kind, self.class_rank), [])[:1] if self.is_passed_whole else []
        if self.is_reference and self.stars == 1:
            return _ROLES.get((kind, 0), []) if self.is_const or kind != "real" else ["output"]
        roles = _ROLES.get((kind, self.stars), [])
        return [role for role in roles if role != "output" or not self.is_const]

    @property
    def is_passed_whole(self) -> bool:
        """By value or by reference, so that a caller writes no & before it."""
        return self.stars == self.is_reference

    @property
    def is_no_result(self) -> bool:
        """Old code leaves int for void, and some forks return a status."""
        return self.base in ("void", "int") and not self.stars

    def as_parameter(self, text: str) -> Parameter:
        name = re.findall(r"\w+", text.partition("[")[0])[-1]
        size = _REALS.get(self.base, 0)
        return Parameter(text, self.roles, self.base, size, name, bool(self.class_rank))


@dataclass
class Function:
    # With its namespaces, if it has any.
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
    """`name` may leave out its namespaces. One that lies in none is then preferred."""
    scopes = _scopes(_as_c(preprocessed))
    found = (each for scope in scopes for each in _functions(scopes, scope, name.split("::")[-1]))
    return next((each for each in found if f"::{each.name}".endswith(f"::{name}")), None)


def _functions(scopes: dict[str, str], scope: str, name: str) -> Iterator[Function]:
    code = scopes[scope]
    pattern = rf"\b{re.escape(name)}\s*({_BRACKETS})\s*((?:\w[^{{}}]*;)?)\s*\{{"
    for found in re.finditer(pattern, code):
        listed, old_style = _split(found[1][1:-1]), found[2]
        if old_style and not all(re.fullmatch(r"\w+", each) for each in listed):
            continue  # a prototype, with an attribute after it
        before = code[: found.start()]
        head = before[max(before.rfind(";"), before.rfind("}")) + 1 :]
        owners = re.findall(r"((?:\w+\s*::\s*)*)$", head)[0]
        home = scope + "".join(owners.split())
        typedefs = _typedefs_seen_from(home, scopes)
        if old_style:
            every = (each for part in old_style.split(";") for each in _declared(part, typedefs))
            known = {name: (text, kind) for name, text, kind in every}
            parameters = [known.get(each, (f"int {each}", Type("int"))) for each in listed]
        else:
            parameters = [(each, _parsed(each, typedefs)[1]) for each in listed if each != "void"]
        result = _parsed(f"{head} {name}", typedefs)[1]
        yield Function(home + name, result, parameters, not old_style, "static" in head.split())


def read_declaration(preprocessed: str, name: str) -> Type | None:
    """Of a function, inside another or not. Old code lists it among variables: "float x, f();"."""
    *owners, name = name.split("::")
    found = _declarations(_as_c(preprocessed), name, "".join(f"{each}::" for each in owners))
    return next((kind for kind in found if kind.parameters is not None), None)


def array_type_in_call(preprocessed: str, name: str) -> str:
    """The reals in the first array that is passed to a function. Empty if that is not clear."""
    code = _as_c(preprocessed)
    for call in re.finditer(rf"\b{re.escape(name)}\s*({_BRACKETS})", code):
        for variable in re.findall(r"[(,]\s*&?\s*([A-Za-z_]\w*)", call[1]):
            kinds = list(_declarations(code[: call.start()], variable))
            if kinds and kinds[-1].stars and kinds[-1].base in _REALS:
                return kinds[-1].base
    return ""


def _declarations(code: str, name: str, scope: str = "") -> Iterator[Type]:
    typedefs = _typedefs_seen_from(scope, _scopes(code))
    for statement in re.split(r"[;{}]", code):
        if re.search(rf"\b{re.escape(name)}\b", statement):
            words = re.findall(r"\w+|\S", _NOISE.sub(" ", statement.replace('""', "")))
            if words and (words[0] in _TYPE_WORDS or words[0] in typedefs):
                bare = re.sub(rf"=(?:{_BRACKETS}|[^,])*", "", statement)
                yield from (kind for each, _, kind in _declared(bare, typedefs) if each == name)


def _typedefs_seen_from(scope: str, scopes: dict[str, str]) -> dict[str, Type]:
    used = re.findall(r"\busing\s+namespace\s+([\w:]+)", scopes[""])
    seen = [code for each, code in scopes.items() if scope.startswith(each) or each[:-2] in used]
    typedefs: dict[str, Type] = {}
    for typedef in re.findall(r"\btypedef\b([^;]*);", ";".join(seen)):
        typedefs |= {name: kind for name, _, kind in _declared(typedef, typedefs)}
    return typedefs


def outside_braces(code: str) -> str:
    return _scopes(code)[""]


def _scopes(code: str) -> dict[str, str]:
    """The code outside any function or class, by its namespace: "" first, then such as "NR::"."""
    kept: dict[str, list[str]] = {"": []}
    depth, opened, previous = 0, [""], ""
    for piece in re.split(r"([{}])", code):
        if depth == 0 and piece == "{" and (block := _OPEN_BLOCK.search(previous[-200:])):
            kept[opened[-1]].append(";")
            opened.append(opened[-1] + (f"{block[1]}::" if block[1] else ""))
            piece = ";"
        elif depth == 0 and piece == "}" and opened[1:]:
            opened.pop()
            piece = ";"
        depth -= piece == "}"
        if depth == 0:
            kept.setdefault(opened[-1], []).append(piece)
        depth += piece == "{"
        previous = piece
    return {scope: "".join(pieces) for scope, pieces in kept.items()}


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
    text = _NOISE.sub(" ", declaration).strip()
    if function := re.fullmatch(rf"([^()]*)(?:\(\s*\*[\s\w]*?(\w*)\s*\))?\s*({_BRACKETS})", text):
        name, result = _parsed(f"{function[1]} {function[2] or ''}", typedefs)
        taken = tuple(_parsed(each, typedefs)[1] for each in _split(function[3][1:-1]))
        return name, replace(result, parameters=taken)
    array_class = _ARRAY_CLASS.search(text)
    # A reference travels as a pointer does.
    text = text.replace("&", "*")
    text = _ARRAY_CLASS.sub(r" \2 ", text, count=1)
    words = re.findall(r"\w+", re.sub(r"\[.*\]", "", text))
    words = [word for word in words if word != "const"]
    is_type = bool(words) and (
        words[-1] in _TYPE_WORDS or (len(words) == 1 and words[0] in typedefs)
    )
    name = words.pop() if words and not is_type else ""
    base = " ".join(words) or "int"
    if "(" in text or text.count("[") > 1:  # an array of arrays is no pointer to pointers
        return name, Type(text)
    known = typedefs.get(base, Type(base))
    stars = text.count("*") + text.count("[") if known.parameters is None else 0
    is_const = known.is_const or "const" in text.partition("*")[0].split()
    known = replace(known, stars=known.stars + stars, is_const=is_const)
    if array_class:
        known = replace(known, class_rank=2 if array_class[1] else 1)
    return name, replace(known, is_reference=known.is_reference or "&" in declaration)
