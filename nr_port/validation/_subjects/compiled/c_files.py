"""The C or C++ files of a folder, and clean copies of them for the compiler."""

import re
from dataclasses import dataclass
from functools import cached_property
from importlib import resources
from pathlib import Path

from nr_port.validation._subjects.compiled.building import Compiler, line_marker
from nr_port.validation._subjects.compiled.c_declarations import (
    defined_names,
    outside_braces,
    without_comments,
    without_directives,
)
from nr_port.validation._subjects.compiled.sources import Folder, read_text

_INCLUDE = re.compile(r'^([ \t]*#[ \t]*include[ \t]*)(?:"([^"\n]+)"|<([^>\n]+)>)', re.M)
# The C edition has a complex.h of its own, which <complex.h> does not mean.
_STANDARD = re.compile(
    r"(sys/.*|complex|math|malloc|float|limits|string|time"
    r"|std(io|lib|def|int|arg|bool|align|atomic|noreturn))\.h|\w+",
    re.I,
)
# As nrutil.h is called in forks.
_UTILITY_HEADER = re.compile(r"\w*nr\w*?util\w*\.h(pp)?", re.I)


@dataclass(eq=False)
class CFile:
    file: Path
    # Without comments.
    text: str
    # By name, the bracketed parameters of each function that it seems to define.
    defines: dict[str, str]

    @property
    def code(self) -> str:
        return "".join(self.text.split())

    @cached_property
    def variables(self) -> set[str]:
        """The names that it seems to declare outside any function."""
        outside = re.sub(r"\bextern\b[^;]*", "", outside_braces(without_directives(self.text)))
        return set(re.findall(r"(\w+)\s*(?:\[[^;=]*\]\s*)?[=;,]", outside))

    @property
    def languages(self) -> tuple[str, str]:
        """To be tried in this order. People also compile .c files as C++."""
        return ("c", "c++") if self.file.suffix.lower() in (".c", ".h") else ("c++", "c")

    @property
    def is_with_main(self) -> bool:
        return "main" in self.defines


def read_files(folder: Folder) -> list[CFile]:
    texts = {file: without_comments(read_text(file)) for file in folder.sources}
    return [CFile(file, text, defined_names(text)) for file, text in texts.items()]


class Copies:
    """Free of Ctrl-Z, and with each include pointing to the copy of the file that it means."""

    def __init__(self, folder: Folder, compiler: Compiler, heading: str = "") -> None:
        self.folder, self.compiler, self.heading = folder, compiler, heading
        self._made: dict[Path, Path] = {}
        self.utilities: dict[str, Path] = {}

    def our_utility(self, name: str) -> Path:
        """Our own nrutil.h or nrutil.c, for a folder that lacks it."""
        if name not in self.utilities:
            file = resources.files("nr_port.validation._subjects.compiled") / "utilities" / name
            self.utilities[name] = self.compiler.new_file(".h", file.read_text(encoding="ascii"))
        return self.utilities[name]

    def of(self, file: Path) -> Path:
        def redirected(include: re.Match[str]) -> str:
            if include[3] and _STANDARD.fullmatch(include[3]):
                return include[0]
            name = include[2] or include[3]
            other = self.folder.included(name, file)
            if other is None and _UTILITY_HEADER.fullmatch(re.split(r"[/\\]", name)[-1]):
                return f'{include[1]}"{self.our_utility("nrutil.h").name}"'
            return f'{include[1]}"{self.of(other).name}"' if other else include[0]

        if file not in self._made:
            copy = self._made[file] = self.compiler.new_file(".h")
            text = _INCLUDE.sub(redirected, read_text(file))
            marker = line_marker(1, self.folder.shown(file))
            copy.write_bytes(f"{self.heading}\n{marker}\n{text}\n".encode("latin-1"))
        return self._made[file]
