"""Writes the C or C++ that converts our arguments to a routine's own, and calls it."""

from collections.abc import Collection
from dataclasses import replace

from nr_port.validation._subjects.compiled.building import line_marker
from nr_port.validation._subjects.compiled.c_declarations import Function, Type
from nr_port.validation._subjects.compiled.calling import GIVES_P, THREW, wrapper_name
from nr_port.validation._subjects.compiled.interfaces import (
    CPP,
    VALUE,
    Role,
    arguments_of,
    extents,
    is_function,
    stored_extents,
)

EXPORT = '__attribute__((visibility("default")))'
_OUR_TYPES = {"length": "int *", "counts": "int *", "model": "void *", "cdf": "void *"}
_THIRD_TYPES = {"vector": "VecDoub", "table": "MatDoub", "counts": "MatInt", "model": "", "cdf": ""}

# The routine calls these in its own types. They call Python's functions, in double precision.
_MODEL = """
static void *nr_port_model;
static void nr_port_call_model({0} x, {1} y, {2} fa, {3} fb, {4} fc, {5} fd)
{{
    typedef void Model(double *, double *, double *, double *, double *, double *);
    double at[2] = {{x, y}}, f[4];
    ((Model *)nr_port_model)(at, at + 1, f, f + 1, f + 2, f + 3);
    {star}fa = f[0], {star}fb = f[1], {star}fc = f[2], {star}fd = f[3];
}}"""
_CDF = """
static void *nr_port_cdf;
static {0} nr_port_call_cdf({1} x)
{{
    double at = x;
    return ((double (*)(double *))nr_port_cdf)(&at);
}}"""


def c_wrapper(target: str, function: Function, passed: list[str], first: int) -> str:
    """`passed` are our names for its arguments, and its arrays start at index `first`.

    Each array has a spare cell at both ends, so that trying the wrong `first` does no harm.
    """
    roles: dict[str, Role] = arguments_of(target) | {VALUE: "output"}
    types = {name: kind for name, (_, kind) in zip(passed, function.parameters, strict=True)}
    callbacks, before, arguments, after = [], [], [], []
    for name, kind in types.items():
        role, own = roles[name], f"{name}_"
        if role in ("model", "cdf"):
            callbacks.append(_c_callback(role, kind, types["x"].base))
            before.append(f"nr_port_{role} = {name};")
            arguments.append(f"(void *)nr_port_call_{role}")
        elif role == "vector":
            (n,) = extents(target, name)
            before.append(_spared(kind.base, own, f"*{n}"))
            before.append(f"for (i = 0; i < *{n}; i++) {own}[i + 1] = {name}[i];")
            arguments.append(f"{own} + {1 - first}")
            after.append(f"for (i = 0; i < *{n}; i++) {name}[i] = {own}[i + 1];")
            after.append(f"__builtin_free({own});")
        elif role in ("table", "counts"):
            before.append(_spared(kind.base, "cells", "(*rows + 2) * (*columns + 2)"))
            before.append(_spared(f"{kind.base} *", own, "*rows"))
            row = f"cells + i * (*columns + 2) + {1 - first}"
            before.append(f"for (i = 0; i < *rows + 2; i++) {own}[i] = {row};")
            before.append(_table_copy(target, f"{own}[i + 1][j + {first}]"))
            arguments.append(f"(void *)({own} + {1 - first})")
            after.append(f"__builtin_free(cells), __builtin_free({own});")
        else:
            arguments.append(_scalar(name, role, kind.base, bool(kind.stars), before, after))
    call = f"{function.name}({', '.join(arguments)})"
    prototype = "" if function.is_static else _prototype(function)
    return "\n".join([prototype, *callbacks, _defined(target, passed, before, call, after), ""])


def _scalar(
    name: str, role: Role, base: str, by_address: bool, before: list[str], after: list[str]
) -> str:
    """Adds the statements that copy it in and out, and returns the argument to pass."""
    ours, own = name if name == VALUE else f"*{name}", f"{name}_"
    before.append(f"{base} {own} = {ours};")
    if role == "output":
        after.append(f"{ours} = {own};")
    return f"&{own}" if by_address else own


def cpp_entry(source: str, function: Function) -> tuple[str, Function]:
    """C++ that gives C a pointer to a function in `source`, and that function as C then sees it.

    An exception cannot pass through C, so it ends the process as the C edition's nrerror does.
    """
    lines = [
        "#include <cstdlib>",
        "#include <exception>",
        "static void nr_port_stop() { std::exit(1); }",
        "static std::terminate_handler nr_port_earlier = std::set_terminate(nr_port_stop);",
        f'#include "{source}"',
        # This refuses a method, which would need an object.
        "template <class F> static void *nr_port_address(F *f) { return (void *)f; }",
        f'extern "C" {{ void *nr_port_entry = nr_port_address(&::{function.name}); }}',
    ]
    return "\n".join([*lines, ""]), replace(function, name="(*nr_port_entry)", is_static=False)


def parameter_types(function: str) -> str:
    """C++ after which Taken<k> is the type of a function's parameter at that place."""
    return (
        "template <class R, class... A> std::tuple<A...> nr_port_taken(R (*)(A...));\n"
        "template <int k> using Taken = "
        f"typename std::tuple_element<k, decltype(nr_port_taken(&::{function}))>::type;"
    )


def class_wrapper(target: str, source: str, function: Function, passed: list[str]) -> str:
    """For a function in `source` whose arrays are objects of some class."""
    lines = ["#include <cstdio>", "#include <tuple>", f'#include "{source}"']
    lines.append(parameter_types(function.name))
    kinds = {name: kind for name, (_, kind) in zip(passed, function.parameters, strict=True)}
    types = {}
    for place, (name, kind) in enumerate(kinds.items()):
        is_plain = not kind.class_rank and kind.parameters is None
        types[name] = kind.base if is_plain else f"std::decay<Taken<{place}>>::type"
        if kind.parameters is not None:
            lines.append(_c_callback(arguments_of(target)[name], kind, kinds["x"].base))
    by_address = [name for name, kind in kinds.items() if not kind.is_passed_whole]
    lines += ['extern "C" {', f"{EXPORT} int {THREW};"]
    return "\n".join([*lines, _cpp_wrapper(target, f"::{function.name}", types, by_address), "}\n"])


def cpp_wrappers(calls: dict[str, str], headers: list[str]) -> str:
    """For the third edition. `calls` has the expression that names each target's function."""
    # The standard header goes first, since nr3.h makes a macro of `throw`.
    lines = ["#include <cstdio>", *(f'#include "{header}"' for header in headers)]
    lines.append(_MODEL.format("Doub", "Doub", *["Doub &"] * 4, star=""))
    lines.append(_CDF.format("Doub", "Doub"))
    lines += ['extern "C" {', f"{EXPORT} int {THREW};"]
    for target, callee in calls.items():
        types = {k: _THIRD_TYPES.get(role, "Doub") for k, role in CPP.arguments(target).items()}
        lines += [line_marker(1, wrapper_name(target)), _cpp_wrapper(target, callee, types)]
    return "\n".join([*lines, "}", ""])


def _cpp_wrapper(
    target: str, callee: str, types: dict[str, str], by_address: Collection[str] = ()
) -> str:
    """`types` has the C++ type of each argument that is passed."""
    roles: dict[str, Role] = arguments_of(target) | {VALUE: "output"}
    before, arguments, after = [], [], ["std::fflush(stdout);"]
    for name, kind in types.items():
        role, own = roles[name], f"{name}_"
        if role in ("model", "cdf"):
            before.append(f"nr_port_{role} = {name};")
            own = (f"({kind})" if kind else "") + f"nr_port_call_{role}"
        elif role == "vector":
            (n,) = extents(target, name)
            before.append(f"{kind} {own}(*{n});")
            before.append(f"for (i = 0; i < *{n}; i++) {own}[i] = {name}[i];")
            after.append(f"for (i = 0; i < *{n}; i++) {name}[i] = {own}[i];")
        elif role in ("table", "counts"):
            before.append(f"{kind} {own}(*rows, *columns);")
            before.append(_table_copy(target, f"{own}[i][j]"))
        else:
            own = _scalar(name, role, kind, name in by_address, before, after)
        arguments.append(own)
    guard = f"try {{{{ {{}} }}}} catch (...) {{{{ {THREW} = 1; }}}}"
    return _defined(target, types, before, f"{callee}({', '.join(arguments)})", after, guard)


def _defined(
    target: str,
    passed: Collection[str],
    before: list[str],
    call: str,
    after: list[str],
    guard: str = "{}",
) -> str:
    roles = arguments_of(target)
    ours = ", ".join(_OUR_TYPES.get(role, "double *") + name for name, role in roles.items())
    has_result = is_function(target) and VALUE not in passed
    call = guard.format((f"{VALUE} = " if has_result else "") + f"{call};")
    body = ["int i, j;", f"double {VALUE} = 0;", *before, call, *after, f"return {VALUE};"]
    mark = f"{EXPORT} int {GIVES_P} = 1;" if "pvalue" in passed else ""
    return "\n".join([mark, f"{EXPORT} double {wrapper_name(target)}({ours})", "{", *body, "}"])


def _spared(base: str, name: str, count: str) -> str:
    return f"{base} *{name} = __builtin_calloc({count} + 2, sizeof *{name});"


def _table_copy(target: str, cell: str) -> str:
    ours = f"table[i + j * *{stored_extents(target, 'table')[0]}]"
    return f"for (i = 0; i < *rows; i++) for (j = 0; j < *columns; j++) {cell} = {ours};"


def _prototype(function: Function) -> str:
    types = (kind if function.has_prototype else kind.promoted() for _, kind in function.parameters)
    listed = (
        "void *" if kind.stars or kind.parameters is not None else kind.base for kind in types
    )
    return f"{function.result.base} {function.name}({', '.join(listed)});"


def _c_callback(role: Role, kind: Type, real: str) -> str:
    """Without a prototype, the routine passes a float as a double."""
    taken = [each.base + " *" * each.stars for each in kind.parameters or ()]
    if role == "cdf":
        return _CDF.format(kind.base, *taken or ["double"])
    return _MODEL.format(*taken or ["double"] * 2 + [f"{real} *"] * 4, star="*")
