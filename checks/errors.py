"""The ways in which work stops for a reason that the user can read."""

import errno

from .text import Text


class ReviewError(Exception):
    """The review cannot run. The message is one sentence that names the cause."""

    def __init__(self, text: Text) -> None:
        super().__init__(text.render())
        self.text = text


class BadValue(ValueError):
    """A value that a user wrote cannot be understood."""

    def __init__(self, text: Text) -> None:
        super().__init__(text.render())
        self.text = text


class Unverifiable(Exception):
    """One check cannot reach a verdict; the engine reports it as `not-verified` and goes on."""

    def __init__(self, reason: Text, *, missing: tuple[str, ...] = ()) -> None:
        super().__init__(reason.render())
        self.reason = reason
        self.missing = missing


def system_cause(error: Exception) -> Text | str:
    """Why the system refused a file. Python says it in English only, so the usual causes are repeated as Texts."""
    causes = {
        errno.ENOENT: Text("No such file or directory"),
        errno.EACCES: Text("Permission denied"),
        errno.EPERM: Text("Operation not permitted"),
        errno.EISDIR: Text("Is a directory"),
        errno.ENOTDIR: Text("Not a directory"),
        errno.EEXIST: Text("File exists"),
        errno.ENOSPC: Text("No space left on device"),
        errno.EROFS: Text("Read-only file system"),
        errno.ENAMETOOLONG: Text("File name too long"),
        errno.EINVAL: Text("Invalid argument"),
        errno.EIO: Text("Input/output error"),
    }
    if not isinstance(error, OSError):
        return str(error)
    return causes.get(error.errno or 0) or error.strerror or str(error)
