"""Writes an output file whole or not at all, and never over an input or another kind of file."""

import os
import secrets
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path


def check_output(path: str, inputs: Iterable[str | None], endings: Sequence[str]) -> None:
    """Refuse before the work is done, rather than after.

    A file that holds something is replaced only if its name has one of the format's `endings`.
    """
    target = Path(path)
    if target.is_dir():
        raise ValueError(f"cannot write {path}: it is a folder")
    if not target.resolve().parent.is_dir():
        raise ValueError(f"cannot write {path}: its folder does not exist")
    for source in filter(None, inputs) if target.is_file() else ():
        if source == "-":
            is_same = os.path.samestat(os.fstat(0), target.stat())
        else:
            is_same = os.path.exists(source) and target.samefile(source)
        if is_same:
            raise ValueError(f"will not write over {path}, which is an input")
    name = target.resolve().name  # it is the end of a link that would be replaced
    if target.is_file() and target.stat().st_size and not name.lower().endswith(tuple(endings)):
        raise ValueError(
            f"will not write over {path}: it exists, and {name!r} does not end in {endings[0]}; "
            "give another name for the output"
        )


def write_whole(path: str, content: bytes) -> None:
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
        Path(path).write_bytes(content)
        return
    target = Path(path).resolve()
    partial = target.with_name(f".nr-port-{secrets.token_hex(8)}")
    try:
        partial.write_bytes(content)
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    finally:
        partial.unlink(missing_ok=True)
