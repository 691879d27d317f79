"""Fortran that is already a shared library, whose interfaces cannot be read."""

from contextlib import closing
from pathlib import Path

from nr_port._book.routines import ROUTINES
from nr_port.validation._subjects.compiled.subject import CompiledSubject
from nr_port.validation._subjects.subject import NotJudgedError
from nr_port.validation._subjects.trial_calls import CLOSE

_SIGNS_OF_FORTRAN_90 = (b"__nrutil_MOD_", b"betai_s_\0", b"gammln_s_\0", b"erfcc_s_\0")


def routines_in(path: str, timeout: float) -> list[str]:
    """Each is loaded in a child process, since loading runs the library's code."""
    content = Path(path).read_bytes()
    if any(sign in content for sign in _SIGNS_OF_FORTRAN_90):
        raise ValueError(
            f"{path} holds the Fortran 90 edition, which can be called only from its sources"
        )
    loadable, cause = [], ""
    for name in (name for name in ROUTINES if f"{name}_\0".encode() in content):
        with closing(CompiledSubject(path, Path(path).resolve(), name, timeout)) as subject:
            try:
                subject.start()
                loadable.append(name)
            except ValueError as error:
                cause = str(error)
    if cause and not loadable:
        raise ValueError(cause)
    return loadable


def precision_shown(subject: CompiledSubject, wanted: str | None) -> str:
    """Called in the other precision a routine reads garbage, so see which call makes sense."""
    distances = {}
    for precision in ("single", "double"):
        distances[precision] = subject.distance_from_book(precision)
        if distances[precision] < CLOSE:
            return precision
    best = min(distances, key=distances.__getitem__)
    if distances[best] < 0.9 * max(distances.values()):
        return best
    if wanted is None:
        raise NotJudgedError(
            "a compiled library does not show its argument lists, and trial calls with Fortran "
            "77's gave sensible answers in neither precision; give the source files, or state the "
            "precision with --precision"
        )
    return wanted
