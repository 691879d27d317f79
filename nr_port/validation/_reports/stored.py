"""Finds the remedies for reports that were pickled before a failure carried its own.

Such a failure has only its diagnosis, which starts with a released name. Nothing new belongs here.
"""

from nr_port._variants.mistakes import editions, iterations
from nr_port._variants.mistakes.catalogue import listed_mistakes
from nr_port._variants.mistakes.mistake import Cause
from nr_port.validation._diagnosis import causes
from nr_port.validation._subjects.mishaps import Mishap

_RELEASED = [
    *listed_mistakes(),
    editions.FIRST_EDITION, editions.NO_GUARD, editions.ONE_POINT,
    editions.MIXED_PRECISION, *editions.SORTS,
    iterations.ITERATIONS, iterations.LOOSE,
    Cause("no reflection", iterations.NO_REFLECTION.remedy),
    causes.UNKNOWN, causes.NOT_UNDEFINED, causes.NAN_KEPT, causes.OTHER_BITS, causes.PAUSED,
    causes.MEMORY, *causes.OF_BREACH.values(), causes.raised(""), causes.no_number_for(""),
    Cause("it crashed", Mishap.CRASH.value),
    Cause("no answer within", Mishap.SILENCE.value),
    Cause("not run, as it never answered", Mishap.NEVER_ANSWERED.value),
    Cause("stray output", Mishap.STRAY_OUTPUT.value),
    Cause("an answer that is not numbers", Mishap.NOT_NUMBERS.value),
]  # fmt: skip


def stored_remedy(diagnosis: str) -> str:
    """It is empty for a diagnosis that was made up from the answers, such as "x + 1 for x"."""
    known = (cause for cause in _RELEASED if diagnosis.startswith(cause.name))
    return max(known, key=lambda cause: len(cause.name), default=Cause("", "")).remedy
