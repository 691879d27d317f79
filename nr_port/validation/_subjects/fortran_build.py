"""Builds a folder of somebody's Fortran into one shared library for each book routine in it.

Old folders hold main programs, unrelated routines and files that no longer compile. So each
file is compiled alone, and a library takes only the objects that its routine needs.
"""

import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from nr_port._book.routines import ROUTINES

_SUFFIXES = {".f", ".for", ".ftn", ".f77", ".f90", ".f95", ".f03", ".f08"}
_MOST_FILES = 3000
_FLAGS = ["-O1", "-fPIC", "-ffp-contract=off", "-std=legacy", "-w", "-fd-lines-as-comments"]
_PROMOTION = ["-fdefault-real-8", "-fdefault-double-8"]


class _Object(NamedTuple):
    source: Path
    path: Path
    defines: set[str]
    needs: set[str]
    # COMMON blocks, which a BLOCK DATA in another file may fill.
    commons: set[str]


class FortranBuild:
    def __init__(self, path: Path, scratch: Path, promote: bool) -> None:
        self.compiler = shutil.which("gfortran") or ""
        if not self.compiler:
            raise ValueError(
                "--fortran needs gfortran to compile sources; install it, or give a shared library"
            )
        sources = [path] if path.is_file() else sorted(path.rglob("*"))
        sources = [source.resolve() for source in sources if is_source(source)]
        if not 0 < len(sources) <= _MOST_FILES:
            raise ValueError(
                f"{path} has {len(sources)} Fortran files; 1 to {_MOST_FILES} are needed"
            )
        self.scratch, self.flags = scratch, _FLAGS + _PROMOTION * promote
        self.objects: list[_Object] = []
        self.errors: dict[Path, str] = {}
        self._compile_all(sources)

    @property
    def routines(self) -> list[str]:
        return [name for name in ROUTINES if any(f"{name}_" in o.defines for o in self.objects)]

    def broken_routines(self) -> dict[str, Path]:
        """The book routines that are only in files that did not compile."""
        header = re.compile(
            r"^[ \t][^!\n]*?\b(?:subroutine|function)\s+(\w+)|^(?:subroutine|function)\s+(\w+)",
            re.I | re.M,
        )
        found: dict[str, Path] = {}
        for source in self.errors:
            names = (
                "".join(match).lower() for match in header.findall(source.read_text("latin-1"))
            )
            found |= {
                name: source for name in names if name in ROUTINES and name not in self.routines
            }
        return found

    def library(self, routine: str) -> Path:
        chosen: list[_Object] = []
        missing, wanted = set(), [f"{routine}_"]
        while wanted:
            symbol = wanted.pop()
            if any(symbol in found.defines for found in chosen):
                continue
            if (found := self._defining(symbol)) is not None:
                chosen.append(found)
                wanted += sorted(found.needs | found.commons)
            elif re.fullmatch(r"[a-z]\w*_", symbol) and not any(
                symbol in o.commons for o in chosen
            ):
                missing.add(symbol[:-1])
        # A stand-in lets the library load, and names the routine if it is ever called.
        stubs = self.scratch / f"{routine}-missing.f90"
        text = "subroutine {0}\nstop 'it calls {0}, which is missing or did not compile'\nend\n"
        stubs.write_text("".join(map(text.format, sorted(missing))))
        library = self.scratch / f"{routine}.so"
        # Two of the files may each hold a main program.
        lenient = ["-Wl,--allow-multiple-definition"] * (sys.platform == "linux")
        paths = [str(found.path) for found in chosen]
        if error := self._run("-shared", *lenient, *paths, str(stubs), "-o", str(library)):
            raise ValueError(f"cannot link {routine}: {error}")
        return library

    def _defining(self, symbol: str) -> _Object | None:
        candidates = [found for found in self.objects if symbol in found.defines]
        # Prefer the file named after it, and then those without a main program.
        named = [found for found in candidates if f"{found.source.stem.lower()}_" == symbol]
        best = named or [found for found in candidates if "main" not in found.defines] or candidates
        if len(best) > 1:
            files = " and ".join(str(found.source) for found in best)
            raise ValueError(f"{symbol.rstrip('_')} is defined in {files}; keep only one of them")
        return best[0] if best else None

    def _compile_all(self, sources: list[Path]) -> None:
        places = {source: self.scratch / f"{index}.o" for index, source in enumerate(sources)}
        # A file that uses a module compiles only after the file that defines it.
        while sources:
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                errors = list(pool.map(self._compile, sources, map(places.__getitem__, sources)))
            for source, error in zip(sources, errors, strict=True):
                self.errors.pop(source, None)
                if error:
                    self.errors[source] = error
                else:
                    self.objects.append(_symbols(source, places[source]))
            waiting = [s for s in sources if "module file" in self.errors.get(s, "")]
            sources = waiting if not all(errors) else []

    def _compile(self, source: Path, output: Path) -> str:
        language = ["-x", "f77"] * (source.suffix.lower() == ".f77")
        width = ["-ffixed-line-length-none"] * (not _has_card_numbers(source))
        compiled = source
        if b"\x1a" in (content := source.read_bytes()):  # DOS ended files with Ctrl-Z
            compiled = output.with_suffix(source.suffix)
            compiled.write_bytes(content.partition(b"\x1a")[0])
        arguments = ["-c", f"-I{source.parent}", *language, str(compiled), "-o", str(output)]
        return self._run(*width, *arguments) and self._run(*arguments)

    def _run(self, *arguments: str) -> str:
        """The compiler's first error, or nothing."""
        command = [self.compiler, *self.flags, *arguments]
        done = subprocess.run(
            command, cwd=self.scratch, capture_output=True, text=True, errors="replace"
        )
        lines = [line for line in done.stderr.splitlines() if "rror" in line] or ["it failed"]
        place = re.search(r":(\d+):\d+:", done.stderr)
        return (
            lines[0].strip() + (f" (line {place[1]})" if place else "") if done.returncode else ""
        )


def _has_card_numbers(source: Path) -> bool:
    """Columns beyond 72 hold card numbers in some old files, and code in others."""
    lines = [line for line in source.read_text("latin-1").splitlines() if line[:1] not in "cC*!"]
    overhangs = [line[72:].rstrip() for line in lines if line[72:].strip()]
    return all(len(text) <= 16 and re.fullmatch(r"[\w .]*\d\d", text) for text in overhangs)


def is_source(path: Path) -> bool:
    return path.suffix.lower() in _SUFFIXES and path.is_file()


def _symbols(source: Path, path: Path) -> _Object:
    found = _Object(source, path, set(), set(), set())
    listing = subprocess.run(["nm", "-gP", str(path)], capture_output=True, text=True).stdout
    for name, kind, *_ in map(str.split, listing.splitlines()):
        name = name.removeprefix("_") if sys.platform == "darwin" else name
        {"U": found.needs, "C": found.commons}.get(kind, found.defines).add(name)
    return found
