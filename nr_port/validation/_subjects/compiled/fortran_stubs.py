"""Writes a Fortran stub for a helper that we lend, to fit the way in which the copy calls it."""

from collections.abc import Sequence
from typing import NamedTuple

from nr_port.validation._subjects.compiled.building import UNDEFINED
from nr_port.validation._subjects.compiled.fortran_symbols import Procedure, Scope, Symbol, calls_of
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
from nr_port.validation._subjects.subject import NotJudgedError

_WIDEST = f"real(c_{WIDEST.replace(' ', '_')})"
LENDER_SOURCE = f"""
module nr_port_lending
use, intrinsic :: iso_c_binding
type(c_funptr), bind(c) :: {LENDER}
end module

subroutine nr_port_borrow(index, bytes, n, values)
   use nr_port_lending
   integer(4) :: index, bytes, n
   {_WIDEST} :: values(*)
   interface
      subroutine lend(index, bytes, n, values) bind(c)
         import
         integer(c_int), value :: index, bytes, n
         {_WIDEST} :: values(*)
      end subroutine
   end interface
   procedure(lend), pointer :: python
   call c_f_procpointer({LENDER}, python)
   call python(index, bytes, max(n, 0), values)
end subroutine
"""


class Stub(NamedTuple):
    text: str
    interface: Procedure

    @property
    def is_mixed(self) -> bool:
        symbols = [self.interface.symbol, *self.interface.dummies]
        return len({each.kind for each in symbols if each.type == "real"}) > 1


def helper_behind(name: str, prefix: str) -> str:
    """Our routine that can stand for this name, or "". Fortran 90's scalar forms end in _s."""
    helper = name.removeprefix(prefix).removesuffix("_s")
    return helper if helper in LENDABLE else ""


def stub(
    name: str, helper: str, scopes: Sequence[Scope], usual_kind: int, default_kind: int
) -> Stub:
    """Raises if the calls show that the missing routine is not the book's."""
    calls = [(scope, given) for scope in scopes for given in calls_of(scope, name, default_kind)]
    if not calls:
        raise NotJudgedError(UNDEFINED)
    scope, given = calls[0]
    declared, roles = scope.symbols.get(name), helper_arguments(helper)
    has_interface = declared is None or bool(declared.arguments)
    if has_interface and len(given) < len(roles):  # Fortran 90's arrays carry their lengths
        roles = {each: role for each, role in roles.items() if role != "length"}
    reals = [each.kind for each in (declared, *given) if each and each.type == "real"]
    kind = reals[0] if reals else usual_kind
    # Each argument has the kind that it is given, so that code of mixed precision loses nothing.
    kinds = {each: s.kind if s else kind for each, s in zip(roles, given, strict=False)}
    kinds["value"] = declared.kind if declared and declared.type == "real" else kind
    if not all(_fits(arguments, roles, kinds) for _, arguments in calls):
        raise NotJudgedError(f"{UNDEFINED}, and its arguments do not fit our own")
    dummies = [
        Symbol(k, "integer" if r == "length" else "real", kinds[k]) for k, r in roles.items()
    ]
    result = Symbol(name, "real" if gives_a_value(helper) else "unknown", kinds["value"])
    return Stub(_text(name, helper, roles, kinds), Procedure(result, dummies))


def module_of_stubs(module: str, helpers: dict[str, str]) -> str:
    """Stands in for a module. Each name in `helpers` is generic, so that it fits any caller."""
    interfaces, procedures = [], []
    for name, helper in helpers.items():
        roles = helper_arguments(helper)
        without_lengths: dict[str, Role] = {
            each: role for each, role in roles.items() if role != "length"
        }
        lists = [roles] if roles == without_lengths else [roles, without_lengths]
        forms = {
            f"nr_port_{name}_{kind}_{len(listed)}": (
                listed,
                dict.fromkeys([*listed, "value"], kind),
            )
            for kind in (4, 8)
            for listed in lists
        }
        interfaces += [f"interface {name}", f"module procedure {', '.join(forms)}", "end interface"]
        procedures += [_text(form, helper, *shape) for form, shape in forms.items()]
    return "\n".join([f"module {module}", *interfaces, "contains", *procedures, "end module", ""])


def _fits(given: list[Symbol | None], roles: dict[str, Role], kinds: dict[str, int]) -> bool:
    """As far as the types of the arguments are known. An expression, unnamed, may be an array."""
    return len(given) == len(roles) and all(
        symbol is None
        or (
            (role in symbol.roles or (role == "vector" and not symbol.name))
            and (role == "length" or symbol.kind == kinds[each])
        )
        for symbol, (each, role) in zip(given, roles.items(), strict=True)
    )


def _text(name: str, helper: str, roles: dict[str, Role], kinds: dict[str, int]) -> str:
    starts = places(helper)
    kind = max(kinds[each] for each, role in roles.items() if role != "length")
    vectors = [each for each, role in roles.items() if role == "vector"]
    unit = "function" if gives_a_value(helper) else "subroutine"
    head = ["integer :: n", f"{_WIDEST}, allocatable :: values(:)"]
    before = [] if "n" in roles else [f"n = size({vectors[0]})" if vectors else "n = 0"]
    before.append(f"allocate (values(0:{starts['value']}))")
    after = []
    for each, role in roles.items():
        if role == "length":
            continue
        place, shape = f"values({starts[each]})", ""
        if role == "vector":
            place = f"values({starts[each]}:{starts[each]} + n - 1)"
            shape = "(n)" if "n" in roles else "(:)"
        head.append(f"real({kinds[each]}) :: {each}{shape}")
        if role != "output":
            before.append(f"{place} = {each}")
        if role == "output" or (role == "vector" and is_rewritten(helper)):
            after.append(f"{each} = {place}")
    if unit == "function":
        head.append(f"real({kinds['value']}) :: {name}")
        after.append(f"{name} = values({starts['value']})")
    call = f"call nr_port_borrow({LENDABLE.index(helper)}, {kind}, n, values)"
    opening = [f"{unit} {name}({', '.join(roles)})", "use, intrinsic :: iso_c_binding"]
    return "\n".join([*opening, *head, *before, call, *after, f"end {unit}", ""])
