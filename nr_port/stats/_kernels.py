"""Loads the build of the C kernels that suits this processor. kernels/module.c lists them."""

import os
from importlib import import_module
from typing import Any

from nr_port._support.install import why_not_built

# The parts of a ranking to ask for, as kernels/kernels.h numbers them.
ORDER_AND_CODES, ORDER_ONLY, CODES_ONLY, EITHER = range(4)


def _load() -> Any:
    try:
        portable = import_module("nr_port.stats._portable")
    except ModuleNotFoundError:
        cause = why_not_built("GCC or Clang")
        raise ImportError(f"The C code of nr_port.stats is missing: {cause}") from None
    wanted = os.environ.get("NR_PORT_KERNELS")
    if wanted == "portable" or not portable.has_avx2():
        return portable
    is_wide = portable.has_avx512() and wanted != "avx2"
    return import_module("nr_port.stats._avx512" if is_wide else "nr_port.stats._avx2")


kernels = _load()
