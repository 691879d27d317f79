"""Finds a routine's kernel and runs it."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from nr_port._book.routines import ROUTINES, Routine
from nr_port._book.status import OK
from nr_port._support.types import Real

# Loaded now: importing a submodule later would hide the public function of the same name.
KERNELS = {
    name: getattr(import_module(f"nr_port.port.{name}"), name)
    for name in (*ROUTINES, "stable_sort2")
}


def call_kernel(
    kernel: str | Callable[..., Any], routine: Routine, arguments: list[Any]
) -> tuple[list[Real], int]:
    returned = (KERNELS[kernel] if isinstance(kernel, str) else kernel)(*arguments)
    if returned is None:
        return [], OK
    outputs = list(returned) if isinstance(returned, tuple) else [returned]
    status = outputs.pop() if routine.has_status else OK
    return outputs, status
