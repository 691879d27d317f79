"""What the golden tests share: each version of the routines, and how near it must come."""

from functools import partial
from typing import NamedTuple

import numpy as np
import pytest

from nr_port import fortran, oracle, port


class Version(NamedTuple):
    module: object
    options: dict
    # Relative errors. The book's p-values are good to about seven digits at best in any precision,
    # and they magnify the rounding of the statistic. The expected values are derived in doubles.
    for_statistics: float
    for_p_values: float

    def __getattr__(self, routine):
        return partial(getattr(self.module, routine), **self.options)

    def check(self, result, **expected):
        """Every output must be given."""
        assert list(expected) == list(result._fields)
        for name, value in expected.items():
            allowed = self.for_p_values if name.startswith("prob") else self.for_statistics
            found = np.array(getattr(result, name), float)
            np.testing.assert_allclose(found, value, allowed, err_msg=name)


VERSIONS = {
    "port-single": Version(port, {}, 5e-7, 5e-6),
    "port-double": Version(port, {"precision": "double"}, 1e-14, 1e-6),
    "fortran-single": Version(fortran, {}, 5e-7, 5e-6),
    "fortran-double": Version(fortran, {"precision": "double"}, 1e-14, 1e-6),
    "oracle": Version(oracle, {}, 1e-14, 1e-12),
}
in_every_version = pytest.mark.parametrize("version", VERSIONS.values(), ids=VERSIONS)
