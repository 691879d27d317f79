"""A pickle names a class or a function by its module, so each released path must still work."""

import sys
from collections.abc import Mapping
from types import ModuleType
from typing import Any


def keep_old_paths(package: str, old_modules: str, names: Mapping[str, Any]) -> None:
    """Let each of those modules of the package, whether or not it still exists, offer the names."""
    for old in old_modules.split():
        module = sys.modules.setdefault(f"{package}.{old}", ModuleType(f"{package}.{old}"))
        vars(module).update(names)
