"""Paths, bytes and file objects, as the native module takes them."""

import errno
import io
import os
from collections.abc import Callable, Iterable
from typing import Protocol, TypeAlias

from ._errors import Error


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


class Writable(Protocol):
    def write(self, data: bytes, /) -> object: ...


Path: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Path | bytes | bytearray | memoryview | Readable
Target: TypeAlias = Path | Writable
NativeSource: TypeAlias = str | bytes | tuple[Callable[[int], bytes], str]
NativeTarget: TypeAlias = str | tuple[Callable[[bytes], object], str]

_NAMELESS = "the file object"
_LONGEST_PATH = 4096


def path(value: Path) -> str:
    name = os.fsdecode(value)
    # Only on the command line does it stand for a standard stream.
    return os.path.join(os.curdir, name) if name == "-" else name


def paths(values: Path | Iterable[Path]) -> list[str]:
    listed = [values] if isinstance(values, str | os.PathLike) else values
    return [path(value) for value in listed]


def source(value: Source) -> NativeSource:
    if isinstance(value, str | os.PathLike):
        return _source_path(value)
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value)
    _require_binary(value, "read", "a path, bytes or a binary file")

    def read(size: int) -> bytes:
        data: bytes | None = value.read(size)
        if data is None:
            raise BlockingIOError(errno.EAGAIN, "the source is non-blocking, and has no bytes yet")
        return data

    return read, _name(value)


def target(value: Target) -> NativeTarget:
    if isinstance(value, str | os.PathLike):
        return path(value)
    _require_binary(value, "write", "a path or a binary file")

    def write(data: bytes) -> object:
        taken = value.write(data)
        if taken is None and isinstance(value, io.RawIOBase):
            raise BlockingIOError(errno.EAGAIN, "the target is non-blocking, and is full")
        # Many other writers take everything and return nothing.
        return len(data) if taken is None else taken

    # The name of a `gzip.open` file says `.gz`, and that file does the gzipping itself.
    is_plain = isinstance(getattr(value, "raw", value), io.FileIO)
    return write, _name(value) if is_plain else _NAMELESS


def _source_path(value: Path) -> str:
    is_text = isinstance(value, str) and ("\n" in value or len(value) > _LONGEST_PATH)
    if is_text and not os.path.lexists(value):
        advice = "give it as bytes, such as `text.encode()`"
        raise Error(f"a string is a path, and this is the text of a file; {advice}", kind="usage")
    return path(value)


def _require_binary(file: object, method: str, wanted: str) -> None:
    if isinstance(file, io.TextIOBase):
        raise TypeError(f"expected {wanted}; open the file with mode '{method[0]}b'")
    if not hasattr(file, method):
        raise TypeError(f"expected {wanted}, not {type(file).__name__}")


def _name(file: object) -> str:
    name = getattr(file, "name", None)
    if not (isinstance(name, str | os.PathLike) and name):
        return _NAMELESS
    return os.fsdecode(name).encode(errors="replace").decode()
