"""All the recorded sweeps. They take minutes, so only `make exhaustive` names this file."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

from nr_port import fortran, oracle
from nr_port._book.routines import ROUTINES
from nr_port._support.compare import ulps_from
from nr_port._support.cores import usable_cores
from tests.book.sweeps import (
    RECORD,
    assert_block_is_the_books,
    float_sweeper,
    least_size,
    needs_the_recorded_library,
)
from tests.support import check_generated

pytestmark = needs_the_recorded_library

# By the top nine bits of the argument. 127 is the exponent of 1, and 256 the sign.
REGIONS = {
    "erfcc": {"x < 0": range(256, 511), "0 ≤ x < 2": range(128), "x ≥ 2": range(128, 255)},
    "gammln": {"0 < x < 1": range(127), "x ≥ 1": range(127, 255)},
    "probks": {"2⁻¹⁰ ≤ λ < 1": range(117, 127), "λ ≥ 1": range(127, 255)},
}


def test_every_float(tmp_path):
    sweep = float_sweeper(tmp_path)
    rows = ["| function | region | worst error | in ulp | argument | result | true value |"]
    rows.append("|---" * 7 + "|")
    for name, regions in REGIONS.items():
        digests = {}
        for region, keys in regions.items():
            with ThreadPoolExecutor(usable_cores()) as threads:
                binades = list(threads.map(partial(sweep, name), keys))
            digests |= {str(k): f"{b.digest:016x}" for k, b in zip(keys, binades, strict=True)}
            rows.append(worst_row(name, region, max(binades, key=lambda binade: binade.error)))
        assert digests == RECORD["every_float"][name]
    check_generated("accuracy.md", "every float", "\n".join(rows))


def worst_row(name, region, binade):
    got, true = getattr(fortran, name)(binade.at), getattr(oracle, name)(binade.at)
    error = float(abs(float(got) - true) / max(abs(true), least_size(name)))
    assert error == pytest.approx(binade.error, rel=1e-6)
    ulps, at = ulps_from(got, true, np.float32), np.float32(binade.at)
    figures = f"{error:.3e} | {ulps:.1f} | {at!s} | {got!s} | {float(true):.10g}"
    return f"| {name} | {region} | {figures} |"


@pytest.mark.parametrize("name", ROUTINES)
def test_every_block(name):
    for block in range(len(RECORD["blocks"][name]["single"])):
        assert_block_is_the_books(name, block)
