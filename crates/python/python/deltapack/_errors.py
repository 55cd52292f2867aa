"""The exception and the warning."""

import errno
import os
import warnings
from typing import TypeVar

T = TypeVar("T")


class Error(ValueError):
    """A file's content is broken, passes a limit, or does not fit the target.

    A file that cannot be opened, read or written raises `OSError` instead.

    Attributes:
        kind: "truncated", "invalid", "unsupported", "unrepresentable", "usage",
            "memory-limit", "depth-limit", "voxel-limit" or "out-of-memory".
        file: The name of the input, if there is one.
        context: What was being read or written, such as "_atom_site.Cartn_x".
        place: Where the fault lies, in words, if that is known.
        offset: That place in binary data, from 0.
        line: That place in text, from 1.
        column: The character within the line, from 1.
        cause: What is wrong, without the file and the place.
    """

    __module__ = "deltapack"

    def __init__(
        self,
        message: str,
        *,
        kind: str = "invalid",
        file: str | None = None,
        context: str = "",
        place: str | None = None,
        offset: int | None = None,
        line: int | None = None,
        column: int | None = None,
        cause: str | None = None,
    ) -> None:
        super().__init__(printable(message))
        self.kind = kind
        self.file = file
        self.context = context
        self.place = place
        self.offset = offset
        self.line = line
        self.column = column
        self.cause = message if cause is None else cause


class FormatWarning(UserWarning):
    """Something that you may not expect, such as layout that the target cannot hold."""

    __module__ = "deltapack"


_NUMBERS = {
    "NotFound": errno.ENOENT,
    "PermissionDenied": errno.EACCES,
    "IsADirectory": errno.EISDIR,
    "AlreadyExists": errno.EEXIST,
}


def os_error(number: int | None, kind: str, cause: str, file: str | None) -> OSError:
    """The subclass of `OSError` for a failure in Rust."""
    if number is not None:
        return OSError(number, os.strerror(number), file)
    return OSError(_NUMBERS.get(kind, errno.EIO), cause, file)


def printable(text: str) -> str:
    """`text`, which may quote a file, with nothing that could control a terminal."""
    return (
        text
        if text.isprintable()
        else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    )


def warned(remarked: tuple[T, list[str], list[str]]) -> T:
    """Issue the warnings of a result for the caller of our caller, and return its value."""
    value, messages, _ = remarked
    for message in messages:
        warnings.warn(printable(message), FormatWarning, stacklevel=3)
    return value
