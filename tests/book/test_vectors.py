"""The port and the Fortran against the calls recorded from the book's code."""

import pytest

from nr_port import fortran, port
from nr_port._book.routines import ROUTINES
from tests.book.recorded import drift, recorded_output, repeat
from tests.support import ON_GLIBC, WORKING_TYPES, bits, read_vectors

VECTORS = read_vectors("book.jsonl")

# Another C library may round exp and ln differently. Only then, and only for outputs that
# pass through them, this relative difference is allowed.
OFF_GLIBC_ALLOWANCE = {"single": 1e-4, "double": 1e-11}
THROUGH_EXP_OR_LN = (
    {"prob", "probd", "probrs", "pearsn.z"}
    | {f"{name}.value" for name in ("betai", "erfcc", "gammln", "gammq", "probks")}
    | {f"cntab2.{output}" for output in ROUTINES["cntab2"].outputs}
)


def test_every_recorded_call_is_here():
    assert len(VECTORS) == 687 + 197
    assert {vector["routine"] for vector in VECTORS} == set(ROUTINES) - {"sort2"}


@pytest.mark.parametrize("precision", WORKING_TYPES)
@pytest.mark.parametrize("implementation", [port, fortran], ids=["port", "fortran"])
@pytest.mark.parametrize("name", sorted({vector["routine"] for vector in VECTORS}))
def test_bits_and_pauses(name, implementation, precision):
    for vector in (vector for vector in VECTORS if vector["routine"] == name):
        where = f"vector {vector['id']} ({vector['label']})"
        outputs, pauses = repeat(vector, implementation, precision)
        assert pauses == vector[precision]["paused"], where
        assert [*outputs, "paused"] == list(vector[precision]), where
        for output, got in outputs.items():
            expected = recorded_output(vector, precision, output)
            assert got.dtype == WORKING_TYPES[precision], where
            if bits(got) != bits(expected):
                assert not ON_GLIBC, f"{output} of {where}"
                assert {output, f"{name}.{output}"} & THROUGH_EXP_OR_LN, f"{output} of {where}"
                allowance = OFF_GLIBC_ALLOWANCE[precision]
                assert drift(name, got, expected) <= allowance, f"{output} of {where}"
