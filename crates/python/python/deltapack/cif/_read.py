"""Reading a file whole, or block by block."""

from collections.abc import Iterator
from typing import Unpack

from .. import _files, _native
from .._errors import warned
from .._files import Source
from .._options import CifReading, Names
from ._containers import Block, File


def read(source: Source, categories: Names | None = None, **options: Unpack[CifReading]) -> File:
    """Read mmCIF or BinaryCIF, gzipped or not, from a path, bytes or a binary file.

    `categories` names the categories ("atom_site") or columns ("atom_site.Cartn_x") to read.
    The rest is stepped over. `drop` and `block` choose in the same way. Without any of them, each
    part of the result keeps the bytes of the whole file in memory.
    """
    found = warned(
        _native.read_cif(_files.source(source), [*options.items(), ("only", categories)])
    )
    return File(map(Block, found))


def blocks(
    source: Source, categories: Names | None = None, **options: Unpack[CifReading]
) -> Iterator[Block]:
    """Like `read`, but yield the blocks one by one, with only a few in memory at a time."""
    return _stream(_native.Blocks(_files.source(source), [*options.items(), ("only", categories)]))


def _stream(native: _native.Blocks) -> Iterator[Block]:
    while (block := warned(native.next())) is not None:
        yield Block(block)
