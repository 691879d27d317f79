"""Finds and reads the files of an old library, and picks between namesakes in it."""

import os
import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Protocol, TypeVar

from nr_port.validation._subjects.subject import NotJudgedError

FORTRAN_SUFFIXES = (".f", ".for", ".ftn", ".f77", ".fpp", ".f90", ".f95", ".f03", ".f08")
C_SUFFIXES = (".c", ".h", ".cc", ".cpp", ".cxx", ".hh", ".hpp")
_MOST_FILES = 10_000


def sources_at(path: Path) -> list[Path]:
    suffixes = (*FORTRAN_SUFFIXES, *C_SUFFIXES, ".inc")
    return [file for file in _files_at(path) if file.suffix.lower() in suffixes]


def _files_at(path: Path) -> list[Path]:
    """All that a build may read: the files under a folder, or those beside a file."""
    path = Path(os.path.abspath(path))
    root, pattern = (path.parent, "*") if path.is_file() else (path, "**/*")

    def is_hidden(file: Path) -> bool:
        """Hidden folders hold old versions, and macOS leaves a ._ file beside each real one."""
        return any(part.startswith(".") for part in file.relative_to(root).parts)

    return sorted(f for f in root.glob(pattern) if f == path or (not is_hidden(f) and f.is_file()))


def read_text(path: Path) -> str:
    """With Unix line ends, and without what DOS and Windows add. Any byte may be in a comment."""
    content = path.read_bytes()
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        content = content.decode("utf-16", "replace").encode()
    content = content.removeprefix(b"\xef\xbb\xbf").partition(b"\x1a")[0]
    return re.sub(r"\r+\n|\r", "\n", content.replace(b"\0", b"").decode("latin-1"))


class Folder:
    def __init__(
        self, path: Path, suffixes: Collection[str], language: str, others: Collection[Path] = ()
    ) -> None:
        """`others` are files in it that are somebody else's work, and must supply nothing."""
        self.path = Path(os.path.abspath(path))
        self._root = self.path.parent if self.path.is_file() else self.path
        self._by_name: defaultdict[str, list[Path]] = defaultdict(list)
        self.sources: list[Path] = []
        strangers = {Path(os.path.abspath(file)) for file in others} - {self.path}
        for file in (file for file in _files_at(path) if file not in strangers):
            self._by_name[file.name.lower()].append(file)
            if file.suffix.lower() in suffixes and os.access(file, os.R_OK):
                self.sources.append(file)
        if not 0 < len(self.sources) <= _MOST_FILES:
            raise ValueError(
                f"{path} has {len(self.sources)} {language} files; 1 to {_MOST_FILES} are needed"
            )

    def is_subject(self, file: Path) -> bool:
        """When one file is named, those beside it only supply what it calls."""
        return self.path in (self._root, file)

    def shown(self, file: Path) -> str:
        return (file.relative_to(self._root) if self._root in file.parents else file).as_posix()

    def included(self, name: str, by: Path) -> Path | None:
        """Old code names a file in any letter case, and leaves its folder to a makefile."""
        name = name.replace("\\", "/")
        if os.path.isfile(beside := os.path.normpath(by.parent / name)):
            return Path(beside)
        namesakes = self._by_name.get(name.rpartition("/")[2].lower(), [])
        return max(namesakes, key=lambda file: _closeness(file, by), default=None)


class Source(Protocol):
    """What is compiled at one go: a C file, or a program unit of Fortran."""

    @property
    def file(self) -> Path: ...

    @property
    def code(self) -> str:
        """Without its comments and spaces."""

    @property
    def is_with_main(self) -> bool:
        """Whether its file holds a main program."""


AnySource = TypeVar("AnySource", bound=Source)


def _merit(name: str, source: Source, wanted_by: Path | None) -> tuple[int, ...]:
    """A demonstration program may have its own routine of some name, and so may another folder."""
    is_named = source.file.stem.lower() == name.lower()
    return (
        source.file == wanted_by,
        is_named or not source.is_with_main,
        _closeness(source.file, wanted_by) if wanted_by else 0,
        is_named,
        not source.is_with_main,
    )


def likeliest(
    name: str, sources: Sequence[AnySource], wanted_by: Path | None, folder: Folder
) -> AnySource:
    """The definition of a helper that a file most likely means."""
    most = max(_merit(name, source, wanted_by) for source in sources)
    best = [source for source in sources if _merit(name, source, wanted_by) == most]
    if len({source.code for source in best}) > 1:
        files = " and ".join(folder.shown(source.file) for source in best)
        raise NotJudgedError(f"{name} is defined in {files}; keep only one of them")
    return best[0]


def by_version(name: str, sources: Collection[AnySource]) -> list[list[AnySource]]:
    """A routine's definitions, with those of the same code together and the likeliest first."""
    versions: dict[str, list[AnySource]] = {}
    for source in sorted(sources, key=lambda each: _merit(name, each, None), reverse=True):
        versions.setdefault(source.code, []).append(source)
    return list(versions.values())


def _closeness(one: Path, other: Path) -> int:
    shared = len(set(one.parents) & set(other.parents))
    return 2 * shared + (one.parent == other.parent)
