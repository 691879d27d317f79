"""Loads the build of the C kernels that suits this processor. kernels/module.c lists them."""

import os
from importlib import import_module
from typing import Any

from nr_port._support.install import why_not_built

# The parts of a ranking to ask for, as kernels/kernels.h numbers them.
ORDER_AND_CODES, ORDER_ONLY, CODES_ONLY = range(3)


def _load() -> Any:
    try:
        portable = import_module("nr_port.stats._portable")
    except ModuleNotFoundError:
        cause = why_not_built("GCC or Clang")
        raise ImportError(f"The C code of nr_port.stats is missing: {cause}") from None
    if portable.has_avx2() and os.environ.get("NR_PORT_KERNELS") != "portable":
        return import_module("nr_port.stats._avx2")
    return portable


kernels = _load()
