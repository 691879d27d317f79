"""Loads the build of the C kernels that suits this processor. kernels/module.c lists them."""

import os
from importlib import import_module
from typing import Any

from nr_port._support.install import SHADOWED, is_shadowed

# The parts of a ranking to ask for, as kernels/kernels.h numbers them.
ORDER_AND_CODES, ORDER_ONLY, CODES_ONLY = range(3)


def _load() -> Any:
    try:
        portable = import_module("nr_port.stats._portable")
    except ModuleNotFoundError:
        if is_shadowed():
            raise ImportError(f"nr_port.stats needs its compiled kernels: {SHADOWED}") from None
        raise
    if portable.has_avx2() and os.environ.get("NR_PORT_KERNELS") != "portable":
        return import_module("nr_port.stats._avx2")
    return portable


kernels = _load()
