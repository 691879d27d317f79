"""Writes a C or C++ stub for a helper that we lend, to fit the copy's declaration of it."""

from collections.abc import Collection, Iterable

from nr_port.validation._subjects.compiled.c_declarations import Type
from nr_port.validation._subjects.compiled.c_wrapper import EXPORT, parameter_types
from nr_port.validation._subjects.compiled.interfaces import Role
from nr_port.validation._subjects.compiled.lending import (
    LENDABLE,
    LENDER,
    WIDEST,
    gives_a_value,
    helper_arguments,
    is_rewritten,
    places,
)

# Weak, since each stub has a file of its own.
LENDER_VARIABLE = f"{EXPORT} __attribute__((weak)) void (*{LENDER})(int, int, int, void *) = 0;"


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
        role not in kind.roles or (role == "length" and kind.stars)
        for role, kind in zip(roles.values(), types, strict=True)
    ):
        return ""
    listed = (
        f"{kind.base} {'*' * kind.stars}{each}" for each, kind in zip(roles, types, strict=True)
    )
    real = next((kind.base for kind in types if kind.stars), real)
    head = f"{real if gives_a_value(helper) else 'void'} {name}({', '.join(listed)})"
    pointers = [each for each, kind in zip(roles, types, strict=True) if kind.stars]
    body = _body(helper, real, f"[i + {first}]", pointers, "" if "n" in roles else "0")
    return f"{LENDER_VARIABLE}\n{head}\n{body}"


def class_stub(name: str, helper: str, declared: Type, source: str) -> str:
    """For a helper that `source` declares with arrays in a class. Empty if it is not the book's."""
    roles = {each: role for each, role in helper_arguments(helper).items() if role != "length"}
    types = declared.parameters or ()
    if len(types) != len(roles) or any(
        role not in kind.roles for role, kind in zip(roles.values(), types, strict=True)
    ):
        return ""
    listed = ", ".join(f"Taken<{place}> {each}" for place, each in enumerate(roles))
    pointers = [each for each, kind in zip(roles, types, strict=True) if not kind.is_passed_whole]
    length = next(f"{each}.size()" for each, role in roles.items() if role == "vector")
    lines = [
        "#include <tuple>",
        f'#include "{source}"',
        f'extern "C" {{ {LENDER_VARIABLE} }}',
        parameter_types(name),
        f"void {name}({listed})",
        _body(helper, types[0].base, "[i]", pointers, length),
    ]
    return "\n".join(lines)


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
        functions.append(f"{head}\n{_body(helper, 'Doub', '[i]', (), length)}")
    return f"struct {owner} {{\n{''.join(functions)}}};\n" if owner else "".join(functions)


def _body(helper: str, real: str, element: str, pointers: Collection[str], length: str) -> str:
    """`element` follows an array's name to reach a number. `length` gives n, if not passed."""
    starts, before, after = places(helper), [], []
    for name, role in helper_arguments(helper).items():
        scalar = f"*{name}" if name in pointers else name
        if role == "vector":
            place = f"values[{starts[name]} + i]"
            before.append(f"for (i = 0; i < n; i++) {place} = {name}{element};")
            if is_rewritten(helper):
                after.append(f"for (i = 0; i < n; i++) {name}{element} = {place};")
        elif role == "number":
            before.append(f"values[{starts[name]}] = {scalar};")
        elif role == "output":
            after.append(f"{scalar} = values[{starts[name]}];")
    lines = [
        f"int i, n = {length};" if length else "int i;",
        f"{WIDEST} value, *values;",
        f"values = ({WIDEST} *)__builtin_calloc({starts['value']} + 1, sizeof value);",
        *before,
        f"{LENDER}({LENDABLE.index(helper)}, sizeof({real}), n, values);",
        *after,
        f"value = values[{starts['value']}];",
        "__builtin_free(values);",
        "return value;" if gives_a_value(helper) else "",
    ]
    return "\n".join(["{", *lines, "}", ""])
