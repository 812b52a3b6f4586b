"""Replaces a file so that it is never half written."""

import os
import shutil
import sys
from contextlib import nullcontext, suppress
from pathlib import Path

from .._text import shown

_ACCESS_LIST = "system.posix_acl_access"


def replace_file(path: str | os.PathLike[str], content: bytes) -> None:
    """Whatever goes wrong, the path holds its old content or the new one."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        raise IsADirectoryError(f"{shown(os.fspath(path))} is not a regular file")
    draft = target.with_name(f".incgraph-{os.urandom(8).hex()}")
    try:
        # Until it has the old file's permissions, nobody else may open it.
        mode = 0o600 if target.exists() else 0o666
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            if target.exists():
                _copy_permissions(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
        _sync_folder(target.parent)
    except OSError as error:
        raise type(error)(error.errno, error.strerror or str(error), os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def _copy_permissions(old: Path, new: Path) -> None:
    """Anyone may give a file to a group of their own, but only the administrator to another owner."""
    if hasattr(os, "chown"):
        status = old.stat()
        for owner, group in [(-1, status.st_gid), (status.st_uid, -1)]:
            with suppress(OSError):
                os.chown(new, owner, group)
    _copy_extended_attributes(old, new)
    shutil.copymode(old, new)


def _copy_extended_attributes(old: Path, new: Path) -> None:
    """Among them is the access list, without which its mask would become the group's permissions."""
    if sys.platform != "linux":
        return
    try:
        names = os.listxattr(old)
    except OSError:  # The file system has none.
        return
    with suppress(OSError):  # The new file may have inherited a list from its folder.
        os.removexattr(new, _ACCESS_LIST)
    for name in names:
        with nullcontext() if name == _ACCESS_LIST else suppress(OSError):
            os.setxattr(new, name, os.getxattr(old, name))


def _sync_folder(folder: Path) -> None:
    """Makes the rename outlast a power cut. Windows and some file systems cannot, and the file is whole anyway."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
