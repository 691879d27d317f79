"""What a subject answered, read from whatever it returned."""

import numbers
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np

from nr_port._variants.targets import STATISTICS, outputs_of

_ARRAY_OUTPUTS = ("w", "a", "b")


@dataclass
class Answer:
    # A number, a list of them, or None where the subject gave null.
    outputs: dict[str, Any] = field(default_factory=dict)
    # The subject's own refusal, which is right where the answer is undefined.
    error: str = ""
    # A crash, a hang, stray output and the like, which are never right.
    trouble: str = ""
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


def read_answer(target: str, returned: Any, names: tuple[str, ...] = ()) -> Answer:
    names = names or outputs_of(target)
    if isinstance(returned, np.ndarray) and target in STATISTICS and returned.size == 1:
        returned = returned.reshape(())
    if isinstance(returned, Mapping):
        given = {name: returned[name] for name in names if name in returned}
    elif hasattr(returned, names[0]) and not isinstance(returned, np.ndarray):
        given = {name: getattr(returned, name) for name in names if hasattr(returned, name)}
    elif isinstance(returned, tuple | list) or getattr(returned, "shape", ()) != ():
        given = dict(zip(names, returned, strict=True)) if len(returned) == len(names) else {}
    else:
        given = {names[0]: returned}
    try:
        outputs = {name: _numbers(value, name in _ARRAY_OUTPUTS) for name, value in given.items()}
    except (TypeError, ValueError, OverflowError):
        outputs = {}
    if not outputs:
        shown = type(returned).__name__
        shown += f" of shape {returned.shape}" if hasattr(returned, "shape") else ""
        shown += f" of {len(returned)}" if isinstance(returned, tuple | list) else ""
        return Answer(trouble=f"an answer that is not numbers ({', '.join(names)}): {shown}")
    return Answer(outputs)


def _numbers(value: Any, is_array: bool) -> Any:
    if value is None or value is np.ma.masked:
        return None
    if is_array:
        if isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind == "f":
            return value.tolist()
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
