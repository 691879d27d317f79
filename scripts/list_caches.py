"""Print where nr_port may hold bytecode, for meson.build to leave out of a wheel."""

from pathlib import Path

package = Path("nr_port")
for module in package.rglob("__init__.py"):
    print((module.parent.relative_to(package) / "__pycache__").as_posix())
