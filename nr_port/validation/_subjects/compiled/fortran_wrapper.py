"""Writes the Fortran that converts our arguments to a routine's own, and calls it."""

from nr_port.validation._subjects.compiled.calling import GIVES_P, wrapper_name
from nr_port.validation._subjects.compiled.fortran_symbols import Procedure, Symbol
from nr_port.validation._subjects.compiled.interfaces import (
    VALUE,
    Role,
    arguments_of,
    extents,
    is_function,
    stored_extents,
)

# The routine calls `callback`, in its own kind of real. That calls Python's, in double precision.
_MODEL = """
   subroutine callback(x, y, fa, fb, fc, fd)
      {real} :: x, y, fa, fb, fc, fd
      real(c_double) :: f(4)
      call python(real(x, c_double), real(y, c_double), f(1), f(2), f(3), f(4))
      fa = f(1); fb = f(2); fc = f(3); fd = f(4)
   end subroutine"""
_CDF = """
   function callback(x) result(f)
      {real}, intent(in) :: x
      {result} :: f
      f = python(real(x, c_double))
   end function"""
_CDF_OF_ARRAY = """
   function callback(x) result(f)
      {real}, intent(in) :: x(:)
      {result} :: f(size(x))
      integer :: i
      f = [(python(real(x(i), c_double)), i = 1, size(x))]
   end function"""


def wrapper(target: str, name: str, module: str, routine: Procedure, passed: list[str]) -> str:
    """`name` is the routine's in `module`, if any. `passed` are our names for its arguments."""
    ours = arguments_of(target)
    roles: dict[str, Role] = ours | {VALUE: "output"}
    dummies = dict(zip(passed, routine.required, strict=True))
    callbacks = [each for each in passed if roles[each] in ("model", "cdf")]
    head = [f"use {module}, only: routine => {name}"] if module else []
    head += [_our_declaration(target, each, role) for each, role in _lengths_first(roles)]
    before, after, callee = [f"{VALUE} = 0"], [], "routine"
    if not module:
        head, callee = [*head, "interface", *_interface(name, routine, dummies, roles)], name
    elif callbacks and name == routine.symbol.name:
        # Through an interface of ours, since we cannot tell the intents that its callback has.
        head += ["abstract interface", *_interface("ours", routine, dummies, roles)]
        head.append("procedure(ours), pointer :: pointed")
        before, callee = ["call c_f_procpointer(c_funloc(routine), pointed)"], "pointed"

    for each, dummy in dummies.items():
        if each in callbacks:
            before.append(f"call c_f_procpointer({each}, python)")
            continue
        source = each
        if dummy.rank and "leading" not in passed:
            source += f"({', '.join(f':{extent}' for extent in extents(target, each))})"
        head.append(f"{dummy.declared_type}, allocatable :: {each}_{_colons(dummy.rank)}")
        before.append(f"{each}_ = {source}")
        if roles[each] in ("vector", "output"):
            after.append(f"{each} = {each}_")

    call = f"{callee}({', '.join('callback' if e in callbacks else f'{e}_' for e in passed)})"
    kind = "function" if is_function(target) else "subroutine"
    if is_function(target):
        head.append(f"real(c_double) :: {wrapper_name(target)}")
        after.append(f"{wrapper_name(target)} = {VALUE}")
    python = "real(c_double)" if "cdf" in callbacks else ""
    lines = [
        "module nr_port_wrapper",
        "use, intrinsic :: iso_c_binding",
        f"procedure({python}), pointer :: python",
        f"integer(c_int), bind(c) :: {GIVES_P}" if "pvalue" in passed else "",
        "contains",
        *(_callback(dummies[each], roles[each], dummies["x"]) for each in callbacks),
        f"{kind} {wrapper_name(target)}({', '.join(ours)}) bind(c)",
        *head,
        *before,
        f"call {call}" if routine.symbol.is_subroutine else f"{VALUE} = {call}",
        *after,
        f"end {kind}",
        "end module",
    ]
    return "\n".join([*lines, ""])


def stand_in(name: str) -> str:
    """Lets a library load without a routine, and names it if it is ever called."""
    return f"subroutine {name}\nstop '{calls_missing(name)}'\nend\n"


def calls_missing(name: str) -> str:
    return f"it calls {name}, which is missing or did not compile"


def _lengths_first(roles: dict[str, Role]) -> list[tuple[str, Role]]:
    return sorted(roles.items(), key=lambda item: item[1] != "length")


def _our_declaration(target: str, name: str, role: Role) -> str:
    if role in ("model", "cdf"):
        return f"type(c_funptr), value :: {name}"
    if role in ("vector", "table", "counts"):
        name += f"({', '.join(stored_extents(target, name))})"
    return f"{'integer(c_int)' if role in ('length', 'counts') else 'real(c_double)'} :: {name}"


def _interface(
    name: str, routine: Procedure, dummies: dict[str, Symbol], roles: dict[str, Role]
) -> list[str]:
    absent = [f"absent{index}" for index in range(len(routine.dummies) - len(dummies))]
    kind = "subroutine" if routine.symbol.is_subroutine else "function"
    label = routine.symbol.label if name == routine.symbol.name else ""
    binding = f" bind(c, name='{label}')" if label else ""
    lines = [f"{kind} {name}({', '.join([*dummies, *absent])}){binding}", "import"]
    if kind == "function":
        lines.append(f"{routine.symbol.declared_type} :: {name}")
    for each, dummy in dummies.items():
        if roles[each] in ("model", "cdf"):
            lines.append(f"procedure(callback) :: {each}")
        else:
            shape = _colons(dummy.rank) if dummy.is_assumed_shape else ("(*)" if dummy.rank else "")
            value = ", value" if "VALUE" in dummy.attributes else ""
            lines.append(f"{dummy.declared_type}{value} :: {each}{shape}")
    return [*lines, *(f"real, optional :: {each}" for each in absent), "end", "end interface"]


def _callback(dummy: Symbol, role: Role, data: Symbol) -> str:
    template = _MODEL if role == "model" else _CDF_OF_ARRAY if dummy.rank else _CDF
    result = dummy if dummy.type == "real" else data
    return template.format(real=data.declared_type, result=result.declared_type)


def _colons(rank: int) -> str:
    return f"({','.join(':' * rank)})" if rank else ""
