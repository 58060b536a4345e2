"""Writes a file so that a reader, or a crash, sees either the old one or the whole new one.

Everything that hansieve writes over goes through here. The new content goes to a temporary file in the same folder,
which gets the old file's owner and permissions, and then its name.
"""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import BinaryIO

_ACL = "system.posix_acl_access"  # the extended attribute in which Linux keeps a file's access control list

_unfinished: set[str] = set()  # the temporary files of the writes in progress


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` when the block ends without an error."""
    try:
        old = os.stat(path)
    except FileNotFoundError:
        old = None
    if old and not stat.S_ISREG(old.st_mode):
        with open(path, "wb") as device:  # /dev/stdout or a pipe must not be replaced
            yield device
        return
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".hansieve-{os.urandom(6).hex()}.tmp")
    _unfinished.add(temporary)  # before it exists, since a signal may come at any moment
    try:
        # Private from the start: whoever opened it before a later chmod could go on reading.
        with open(temporary, "xb", opener=partial(os.open, mode=0o600 if old else 0o666)) as file:
            yield file
            file.flush()
            if old and hasattr(os, "fchown"):  # on Windows, the file takes its folder's permissions
                _copy_permissions(target, old, file.fileno())
            os.fsync(file.fileno())
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            os.remove(temporary)
        raise
    finally:
        _unfinished.discard(temporary)


def remove_unfinished_files() -> None:
    """Abandons every write in progress. It is for a signal handler that then ends the process."""
    for temporary in list(_unfinished):
        with suppress(OSError):
            os.remove(temporary)


def _copy_permissions(old_path: str, old: os.stat_result, descriptor: int) -> None:
    """Gives an open file as much of the old one's owner, group, attributes and mode as this process may."""
    # One at a time: only root may give a file away, but any user may choose among their own groups.
    for owner, group in (-1, old.st_gid), (old.st_uid, -1):
        with suppress(OSError):
            os.fchown(descriptor, owner, group)
    new, mode = os.fstat(descriptor), stat.S_IMODE(old.st_mode)
    if new.st_uid != old.st_uid:
        mode &= ~stat.S_ISUID
    if new.st_gid != old.st_gid:
        # Another group must not gain what the old one had, so it and the others get only what both had.
        shared = mode & (mode >> 3) & stat.S_IRWXO
        mode = (mode & ~(stat.S_ISGID | stat.S_IRWXG | stat.S_IRWXO)) | (shared << 3) | shared
    if hasattr(os, "listxattr"):  # only Linux
        _copy_attributes(old_path, descriptor, with_acl=new.st_gid == old.st_gid)
    # Last, since a change of owner clears the set-ID bits. Some file systems have no modes.
    with suppress(OSError):
        os.fchmod(descriptor, mode)


def _copy_attributes(old_path: str, descriptor: int, *, with_acl: bool) -> None:
    """Not `shutil.copystat`, which would also copy the old times, and the mode whatever the group."""
    with suppress(OSError):
        os.removexattr(descriptor, _ACL)  # the folder's default may admit users whom the old file did not
    with suppress(OSError):
        # The ACL goes last, since it may take away the permission to set the others.
        for name in sorted(os.listxattr(old_path), key=lambda name: name == _ACL):
            if with_acl or name != _ACL:
                with suppress(OSError):
                    os.setxattr(descriptor, name, os.getxattr(old_path, name))
