"""The argument lists that a named function may have besides the book's, such as f(x, y, n)."""

from collections.abc import Sequence

from nr_port._variants.targets import STATISTICS
from nr_port.validation._subjects.compiled.interfaces import (
    VALUE,
    Edition,
    Parameter,
    arguments_of,
    fitted,
    is_function,
    shown_interface,
)
from nr_port.validation._subjects.spellings import is_named_like_p
from nr_port.validation._subjects.subject import NotJudgedError


def fitting(
    target: str,
    found: str,
    parameters: Sequence[Parameter],
    result: Parameter | None,
    editions: Sequence[Edition],
    may_be_plain: bool,
) -> tuple[Edition | None, list[str]]:
    """The edition, if any, and our names for the arguments. `found` names the routine."""
    if target in STATISTICS:
        if passed := _of_a_statistic(target, parameters, result):
            return None, passed
        arrays = "x1, y1, x2 and y2" if target == "ks2d" else "x and y"
        raise NotJudgedError(
            f"the arguments of {found} do not fit {target}: found "
            f"{shown_interface(parameters, result)}; expected the real arrays {arrays}, their "
            "length unless they carry it, the statistic as the result or an output, and at most "
            "one more output, named p, pvalue or prob. The book's arguments go with "
            f"--as {STATISTICS[target][0]}"
        )
    if may_be_plain and is_function(target) and not result and parameters:
        *inputs, last = parameters
        is_whole = len(inputs) == len(arguments_of(target))
        if is_whole and "output" in last.roles and all("number" in p.roles for p in inputs):
            return None, [*arguments_of(target), VALUE]
    edition = fitted(target, found, parameters, result, editions)
    return edition, list(edition.arguments(target))


def _of_a_statistic(
    target: str, parameters: Sequence[Parameter], result: Parameter | None
) -> list[str]:
    """Arrays, lengths and outputs may be mixed in any order. Empty if they do not fit."""
    roles = arguments_of(target)
    arrays = [name for name, role in roles.items() if role == "vector"]
    lengths = [name for name, role in roles.items() if role == "length"]
    value = [] if result else [VALUE]
    passed, needs_lengths = [], False
    for parameter in parameters:
        if arrays and "vector" in parameter.roles:
            passed.append(arrays.pop(0))
            needs_lengths |= not parameter.has_length
        elif lengths and "length" in parameter.roles:
            passed.append(lengths.pop(0))
        elif "output" not in parameter.roles:
            return []
        # Only its name tells a p-value from a work array, or from some other output.
        elif is_named_like_p(parameter.name) and "pvalue" not in passed:
            passed.append("pvalue")
        elif value:
            passed.append(value.pop())
        else:
            return []
    if value and "pvalue" in passed:  # a lone output is the statistic, whatever its name
        passed[passed.index("pvalue")] = value.pop()
    is_fit = not (arrays or value or (needs_lengths and lengths))
    return passed if is_fit and (not result or "number" in result.roles) else []
