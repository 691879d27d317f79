"""Fuzzes the parsers: any bytes must give an answer or one clear line, within the caps.

python -m tests.fuzz CASES [SEED [TARGET...]]
"""

import random
import resource
import signal
import sys
import tempfile
import traceback
import warnings
from pathlib import Path

from tests.fuzz.mutation import mutated
from tests.fuzz.targets import TARGETS

CPU_SECONDS = 5
MEMORY = 2**30
LONGEST_MESSAGE = 2000


class OutOfTime(BaseException):
    """Not an Exception, which a parser might catch."""


def _stop(*_):
    raise OutOfTime


def _peak_memory():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024)


def fault_in(call, refusal):
    """What is wrong with the way the call ends, if anything."""
    signal.signal(signal.SIGPROF, _stop)
    before = _peak_memory()
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
    try:
        with warnings.catch_warnings(action="error"):
            call()
    except refusal as error:
        if not 0 < len(str(error)) <= LONGEST_MESSAGE or "\n" in str(error):
            return f"its message is not one clear line: {str(error)[:300]!r}"
    except (Exception, OutOfTime):
        return traceback.format_exc(-2)
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return "it took too much memory" if _peak_memory() > max(before, MEMORY) else None


def fuzz(name, cases, seed, path):
    """Each different fault, with the shortest input that showed it."""
    target, seeds, refusal = TARGETS[name]
    faults = {}
    for case in range(cases):
        rng = random.Random(f"{name} {seed} {case}")
        data = mutated(rng, seeds)
        if fault := fault_in(lambda: target(data, path, rng), refusal):  # noqa: B023
            place = fault.rstrip().rpartition("\n")[0] or fault[:30]
            faults[place] = min(faults.get(place, (len(data) + 1,)), (len(data), case, data, fault))
    return [
        f"{name}, case {case}: {data[:300]!r}\n{fault[:900]}"
        for _, case, data, fault in faults.values()
    ]


def main(cases, seed="0", *names):
    # A runaway is stopped well before it could trouble the machine.
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_DATA, (4 * MEMORY, 4 * MEMORY))
    is_clean = True
    with tempfile.TemporaryDirectory() as folder:
        for name in names or TARGETS:
            faults = fuzz(name, int(cases), seed, Path(folder) / "input")
            print(*faults, f"{name}: {cases} cases, {len(faults)} faults", sep="\n", flush=True)
            is_clean &= not faults
    return 0 if is_clean else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
