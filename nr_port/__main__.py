"""Starts the nr-port command in a process of its own. A short run is mostly imports."""

import gc
import os


def run() -> int:
    # NumPy and SciPy each start a thread a core, which would spin for a tenth of a second.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "10")
    # Imports make many objects and no garbage, and the process's end frees everything.
    gc.set_threshold(200_000)
    try:
        from nr_port.cli import main

        return main()
    except KeyboardInterrupt:
        return 130
    finally:
        gc.freeze()


if __name__ == "__main__":
    raise SystemExit(run())
