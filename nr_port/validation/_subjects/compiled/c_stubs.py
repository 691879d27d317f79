"""Writes a C or C++ stub for a helper that we lend, to fit the copy's declaration of it."""

from collections.abc import Iterable

from nr_port.validation._subjects.compiled.c_declarations import Type
from nr_port.validation._subjects.compiled.c_wrapper import EXPORT
from nr_port.validation._subjects.compiled.interfaces import Role
from nr_port.validation._subjects.compiled.lending import (
    LENDABLE,
    LENDER,
    gives_a_value,
    helper_arguments,
    is_rewritten,
    places,
)

# Weak, since each stub has a file of its own.
LENDER_VARIABLE = f"{EXPORT} __attribute__((weak)) void (*{LENDER})(int, int, int, double *) = 0;"


def c_stub(name: str, helper: str, declared: Type | None, real: str, first: int) -> str:
    """Empty if the declaration is not the book's. `real` is the caller's type for a number."""
    roles = helper_arguments(helper)
    if gives_a_value(helper):
        if declared is None or "number" not in Type(declared.base, declared.stars).roles:
            return ""
        real = declared.base
    types = list(declared.parameters or ()) if declared else []
    types = types or [_without_a_prototype(role, real) for role in roles.values()]
    if len(types) != len(roles) or any(
        role not in kind.roles for role, kind in zip(roles.values(), types, strict=True)
    ):
        return ""
    listed = (
        f"{kind.base} {'*' * kind.stars}{each}" for each, kind in zip(roles, types, strict=True)
    )
    real = next((kind.base for kind in types if kind.stars), real)
    head = f"{real if gives_a_value(helper) else 'void'} {name}({', '.join(listed)})"
    body = _body(helper, real, f"[i + {first}]", "[0]", "" if "n" in roles else "0")
    return f"{LENDER_VARIABLE}\n{head}\n{body}"


def _without_a_prototype(role: Role, real: str) -> Type:
    """A float then travels as a double."""
    return {"length": Type("int"), "number": Type("double")}.get(role, Type(real, stars=1))


def cpp_stubs(owner: str, helpers: Iterable[tuple[str, str]]) -> str:
    """The third edition's functions, or one of its classes. Each comes with its name there."""
    functions = []
    for name, helper in helpers:
        roles = {k: role for k, role in helper_arguments(helper).items() if role != "length"}
        types = {"number": "Doub", "output": "Doub &"}
        types["vector"] = "VecDoub &" if is_rewritten(helper) else "const VecDoub &"
        listed = ", ".join(f"{types[role]} {each}" for each, role in roles.items())
        length = next((f"{each}.size()" for each, role in roles.items() if role == "vector"), "0")
        head = f"inline {'Doub' if gives_a_value(helper) else 'void'} {name}({listed})"
        functions.append(f"{head}\n{_body(helper, 'Doub', '[i]', '', length)}")
    return f"struct {owner} {{\n{''.join(functions)}}};\n" if owner else "".join(functions)


def _body(helper: str, real: str, element: str, output: str, length: str) -> str:
    """`element` and `output` follow a name to reach its number. `length` gives n, if not passed."""
    starts, before, after = places(helper), [], []
    for name, role in helper_arguments(helper).items():
        if role == "vector":
            place = f"values[{starts[name]} + i]"
            before.append(f"for (i = 0; i < n; i++) {place} = {name}{element};")
            if is_rewritten(helper):
                after.append(f"for (i = 0; i < n; i++) {name}{element} = {place};")
        elif role == "number":
            before.append(f"values[{starts[name]}] = {name};")
        elif role == "output":
            after.append(f"{name}{output} = values[{starts[name]}];")
    lines = [
        f"int i, n = {length};" if length else "int i;",
        f"double value, *values = (double *)__builtin_calloc({starts['value']} + 1, sizeof value);",
        *before,
        f"{LENDER}({LENDABLE.index(helper)}, sizeof({real}), n, values);",
        *after,
        f"value = values[{starts['value']}];",
        "__builtin_free(values);",
        "return value;" if gives_a_value(helper) else "",
    ]
    return "\n".join(["{", *lines, "}", ""])
