"""Finds and reads the files of an old library, and picks between namesakes in it."""

import copy
import os
import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol, TypeVar

from nr_port.validation._subjects.subject import NotJudgedError

FORTRAN_SUFFIXES = (".f", ".for", ".ftn", ".f77", ".fpp", ".f90", ".f95", ".f03", ".f08")
C_SUFFIXES = (".c", ".h", ".cc", ".cpp", ".cxx", ".hh", ".hpp")
_MOST_FILES = 10_000


class UnclearError(NotJudgedError):
    """The files leave it open which of their definitions of a helper is meant."""


class _Choice(NamedTuple):
    """Among different headers of one name."""

    wanted_by: Path
    taken: Path
    # Those that could still be tried, with the nearest first.
    others: list[Path]
    is_worth_a_note: bool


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
        self._passed_over: Collection[Path] = ()
        self._choices: list[_Choice] = []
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
        namesakes = self._by_name.get(name.rpartition("/")[2].lower(), [])
        if os.path.isfile(beside := os.path.normpath(by.parent / name)):
            namesakes = [Path(beside), *(each for each in namesakes if each != Path(beside))]
        return self.nearest(namesakes, by, name) if namesakes else None

    def nearest(self, namesakes: Sequence[Path], by: Path, name: str = "") -> Path:
        """The header that a file most likely means, of those that have not been passed over."""
        beside = Path(os.path.normpath(by.parent / name))

        def distance(file: Path) -> tuple[int, ...]:
            has_its_path = file.as_posix().lower().endswith(f"/{name.lower().lstrip('./')}")
            return file != beside, not has_its_path, -_closeness(file, by), len(file.parts)

        left = [each for each in namesakes if each not in self._passed_over]
        taken, *others = sorted(left or namesakes, key=distance)
        others = [each for each in others if read_text(each) != read_text(taken)]
        is_retry = any(each in self._passed_over for each in namesakes)
        if others or is_retry:
            is_tie = bool(others) and distance(others[0]) == distance(taken)
            self._choices.append(_Choice(by, taken, others, is_retry or is_tie))
        return taken

    def without(self, headers: Collection[Path]) -> "Folder":
        """The same folder, in which these headers give way to their namesakes."""
        other = copy.copy(self)
        other._passed_over, other._choices = headers, []
        return other

    def suspects(self, complaint: str) -> tuple[list[Path], list[Path]]:
        """The headers taken that have rivals: those that a complaint points to, and the rest."""
        open_choices = [choice for choice in self._choices if choice.others]
        named = [c.taken for c in open_choices if self.shown(c.taken) in complaint]
        named += [c.taken for c in open_choices if self.shown(c.wanted_by) in complaint]
        rest = [choice.taken for choice in open_choices if choice.taken not in named]
        return list(dict.fromkeys(named)), list(dict.fromkeys(rest))

    def notes_on_headers(self, origin: str) -> list[str]:
        """`origin` names the file of the routine that is judged."""
        taken = [
            choice.taken
            for choice in self._choices
            if choice.is_worth_a_note
            and (self._passed_over or self.shown(choice.wanted_by) in origin)
        ]
        return [
            f"Of the files named {each.name}, it was built with {self.shown(each)}."
            for each in dict.fromkeys(taken)
        ]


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
        raise UnclearError(f"{name} is defined in {files}; keep only one of them")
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
