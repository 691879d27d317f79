"""Stop with an instruction if this Python cannot build nr-port."""

import importlib.util
import os
import sys
import sysconfig

if sys.version_info < (3, 11):  # noqa: UP036 (this script runs before the requirement holds)
    sys.exit("nr-port needs Python 3.11 or later. Name one with: make PYTHON=python3.12")
if importlib.util.find_spec("ensurepip") is None:
    sys.exit("This Python cannot make a venv. On Debian or Ubuntu: apt-get install python3-venv")
if not os.path.exists(os.path.join(sysconfig.get_path("include"), "Python.h")):
    sys.exit("This Python has no C headers. On Debian or Ubuntu: apt-get install python3-dev")
