"""Loads the build of the C kernels that suits this processor. python/module.c lists them."""

import os
from importlib import import_module
from typing import Any

import numpy as np

from nr_port._support.install import why_not_built

# The parts of a ranking to ask for, as kernels/ranking/ranking.h numbers them.
ORDER_AND_CODES, ORDER_ONLY, CODES_ONLY, EITHER = range(4)


def _record(fields: str) -> np.dtype[Any]:
    return np.dtype([(name, float) for name in fields.split()])


# The structs of kernels/sums/sums.h and kernels/intervals/intervals.h, which are all doubles.
_SHAPES = "x_skewness x_kurtosis y_skewness y_kurtosis"
PEARSON_RECORD = _record(f"n statistic tested {_SHAPES} variance")
RANK_RECORD = _record(f"n statistic tested tau_a score se {_SHAPES} x_tied y_tied")
JACKKNIFE_RECORD = _record("variance x_kurtosis y_kurtosis x_untied y_untied")
COLUMN_RECORD = _record(
    "present varies skewness kurtosis variance offset unit length "
    "sum_high sum_low squares_high squares_low"
)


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
