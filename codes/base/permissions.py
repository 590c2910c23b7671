"""What is made from someone's data may be read by nobody who could not read that data."""

import errno
import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

_ANY = -1  # as `chown` takes it
_ACL = "system.posix_acl_access"


class Permissions(NamedTuple):
    mode: int
    user: int = _ANY
    group: int = _ANY


PRIVATE = Permissions(0o600)  # for data from a pipe or from memory


def permissions_of(*sources: str | os.PathLike[str] | int) -> Permissions:
    """What all of these files allow, by name or descriptor. A pipe's say nothing of its data."""
    if not (sources and all(map(os.path.isfile, sources))):
        return PRIVATE
    files, mode = [os.stat(source) for source in sources], 0o666
    for source, file in zip(sources, files, strict=True):
        mode &= file.st_mode & (0o700 if _has_acl(source) else 0o777)
    users, groups = {file.st_uid for file in files}, {file.st_gid for file in files}
    user = users.pop() if len(users) == 1 else _ANY
    if len(groups) > 1:
        return Permissions(_for_any_group(mode), user)
    return Permissions(mode, user, groups.pop())


def _has_acl(file: str | os.PathLike[str] | int) -> bool:
    """Then the bits of its mode do not say who may read it."""
    with suppress(AttributeError, OSError):
        return _ACL in os.listxattr(file)
    return False


def _for_any_group(mode: int) -> int:
    shared = mode & (mode >> 3) & 0o007
    return mode & 0o700 | shared << 3 | shared


def restrict(path: Path, limit: Permissions) -> None:
    """Take from a new file what the limit does not allow. Windows has no such modes."""
    if os.name == "nt":
        return
    with suppress(OSError):
        os.chown(path, _ANY, limit.group)
    if not limit.mode & 0o004 and _has_acl(path):  # which its folder has handed down
        os.removexattr(path, _ACL)
    status = path.stat()
    allowed = limit.mode if status.st_gid == limit.group else _for_any_group(limit.mode)
    with suppress(OSError):
        path.chmod(status.st_mode & allowed)
    if (mode := path.stat().st_mode & 0o777) & ~allowed & 0o044:
        raise OSError(errno.EPERM, f"this disk gives it the mode {mode:o}, wider than {allowed:o}")


def imitate(path: Path, model: Permissions) -> None:
    """For a file that stands among others: their owner too, as far as this user may give it."""
    with suppress(OSError):
        path.chmod(model.mode)
    restrict(path, model)
    if os.name != "nt":
        with suppress(OSError):
            os.chown(path, model.user, _ANY)
