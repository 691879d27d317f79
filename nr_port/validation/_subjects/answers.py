"""What a subject answered, read from whatever it returned."""

import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import numpy as np

from nr_port._variants.targets import STATISTICS, outputs_of
from nr_port.validation._subjects.mishaps import Mishap
from nr_port.validation._subjects.spellings import all_spellings, by_output

_ARRAY_OUTPUTS = ("w", "a", "b")


@dataclass
class Answer:
    # A number, a list of them, or None where the subject gave null.
    outputs: dict[str, Any] = field(default_factory=dict)
    # The subject's own refusal, which is right where the answer is undefined.
    error: str = ""
    # A crash, a hang, stray output and the like, which are never right.
    trouble: str = ""
    # Which kind of trouble it is, if there is any.
    mishap: Mishap = Mishap.OTHER
    paused: bool = False
    # Its trouble is that it ended of its own accord, as the book's error routines do.
    stopped: bool = False
    changed_input: bool = False
    # It does not offer what the case asks for, such as one side or an interval.
    declined: bool = False
    # It ran out of time or memory, which on a large case may only mean that it is slow.
    exhausted: bool = False
    # Its process had to be started again, so asking again is costly.
    lost: bool = False
    seconds: float = 0
    # The helpers of ours that it has called so far, for want of its own.
    lent: list[str] = field(default_factory=list)
    # The numbers that it gave without names, if they are not one for each output.
    unnamed: list[Any] = field(default_factory=list)
    # Its trouble is that it gave other outputs than the target has.
    misshapen: bool = False
    # The type of what it gave, if that was not the target's outputs.
    returned: str = ""

    def taken_as(self, outputs: Sequence[str]) -> "Answer":
        """With these names for its unnamed numbers, if they are as many."""
        if not outputs or len(outputs) != len(self.unnamed):
            return self
        named = dict(zip(outputs, self.unnamed, strict=True))
        return replace(self, outputs=named, trouble="", mishap=Mishap.OTHER, misshapen=False)


def read_answer(target: str, returned: Any, names: tuple[str, ...] = ()) -> Answer:
    """`names` are those of the outputs, if not the target's own."""
    wanted = names or outputs_of(target)
    if isinstance(returned, np.ndarray) and target in STATISTICS and returned.size == 1:
        returned = returned.reshape(())
    fields = _fields(returned, names or all_spellings(target))
    given = by_output(target, fields) if not names else {}
    given |= {name: fields[name] for name in wanted if name in fields}
    is_sequence = isinstance(returned, tuple | list) or getattr(returned, "shape", ()) != ()
    is_whole = is_sequence and len(returned) == len(wanted)
    try:
        if is_whole and wanted[0] not in fields and len(given) < len(wanted):
            given = dict(zip(wanted, returned, strict=True))
        if given:
            return Answer({k: _numbers(value, k in _ARRAY_OUTPUTS) for k, value in given.items()})
        if isinstance(returned, Mapping):
            return replace(_not_numbers(returned, wanted), misshapen=True)
        if is_sequence:
            unnamed = [_numbers(value, False) for value in returned]
            return replace(_not_numbers(returned, wanted), unnamed=unnamed, misshapen=True)
        value = _numbers(returned, wanted[0] in _ARRAY_OUTPUTS)
        return Answer({wanted[0]: value}, unnamed=[value] if len(wanted) > 1 else [])
    except (TypeError, ValueError, OverflowError):
        return _not_numbers(returned, wanted)


def _fields(returned: Any, names: Sequence[str]) -> dict[str, Any]:
    if isinstance(returned, Mapping):
        return {name: returned[name] for name in names if name in returned}
    if isinstance(returned, np.ndarray | float):
        return {}
    return {name: getattr(returned, name) for name in names if hasattr(returned, name)}


def _not_numbers(returned: Any, names: Sequence[str]) -> Answer:
    shown = type(returned).__name__
    shown += f" of shape {returned.shape}" if hasattr(returned, "shape") else ""
    shown += f" of {len(returned)}" if isinstance(returned, tuple | list) else ""
    shown += f" with {', '.join(map(str, returned))}" if isinstance(returned, Mapping) else ""
    is_matrix = names[0] == "statistic" and getattr(returned, "shape", None) == (2, 2)
    return Answer(
        trouble=f"an answer that is not numbers ({', '.join(names)}): {shown[:200]}",
        mishap=Mishap.MATRIX if is_matrix else Mishap.NOT_NUMBERS,
        returned=shown[:200],
    )


def _numbers(value: Any, is_array: bool) -> Any:
    if value is None or value is np.ma.masked:
        return None
    if is_array:
        if isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind == "f":
            return value.tolist()
        if isinstance(value, float):  # R cannot tell an array of one from a number
            return [value]
        return [item if type(item) is float else _numbers(item, False) for item in value]
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, float | Decimal | numbers.Real):
        raise TypeError
    return float(value)


def in_one_order(target: str, outputs: dict[str, Any]) -> dict[str, Any]:
    """sort2 may leave equal keys in any order, so put them in one."""
    a, b = outputs.get("a"), outputs.get("b")
    if target != "sort2" or not a or not b or len(a) != len(b) or None in a + b:
        return outputs
    return {"a": a, "b": [value for _, value in sorted(zip(a, b, strict=True))]}
