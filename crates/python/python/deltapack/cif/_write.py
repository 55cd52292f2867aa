"""Writing files that were read, and plain mappings of arrays."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Unpack

from .. import _files, _native
from .._commands import Conversion
from .._errors import warned
from .._files import Target
from .._options import CifWriting
from . import _foreign, _tables
from ._category import Category, parts_of, parts_of_loop
from ._cells import Masked as Masked  # noqa: PLC0414 - stored pickles name it here
from ._containers import Block, File, frame_name


def write(
    target: Target,
    content: Mapping[str, Any] | Block | Iterable[Any],
    *,
    to: str | None = None,
    **options: Unpack[CifWriting],
) -> Conversion:
    """Write mmCIF or BinaryCIF to a path, which is replaced only if all goes well, or a file.

    `content` is a `File`, a `Block`, any iterable of blocks, gemmi's `Document`, biotite's
    `CIFFile` or `BinaryCIFFile`, or plain mappings: `{"1ABC": {"atom_site": {"Cartn_x": x}}}`.
    A category may be a DataFrame of pandas, or any Arrow table. A column is an array of NumPy,
    pandas or Arrow, a list, a single value for all rows, a `Column` or `Masked`. `None`, NaN, nulls
    and masked cells become `?`.

    A block may also be one table or a list of them, such as `{"particles": block.loop("rlnX")}`.
    The columns of a DataFrame are then whole tags. Among a block's categories, a `Block`, or a
    mapping of categories whose name starts with `save_`, is a save frame.

    `to` is a format such as "bcif.gz"; by default the target's name tells it. `decimals` rounds:
    "pdb", or `{"atom_site.Cartn_x": 2}`. The `notes` of the result then have the largest change.
    """
    keywords = [*options.items(), ("to", to)]
    result = _native.write_cif(_files.target(target), _blocks(content), keywords)
    return Conversion(None, warned(result), notes=result[2])


def _blocks(content: Any) -> Iterator[_native.Block]:
    if isinstance(content, File):
        content = content.blocks
    elif isinstance(content, Block) or _is_foreign_block(content):
        content = [content]
    if isinstance(content, Mapping):
        for name in content:
            text = _foreign.unparsed_text(content, name)
            yield _named(name, content[name] if text is None else _only_block(text))
        return
    for block in content:
        if isinstance(block, Block):
            yield block._native
        elif not _is_foreign_block(block):
            raise TypeError(f"expected blocks or a mapping of them, found {type(block).__name__}")
        elif (name := getattr(block, "name", None)) is None:
            raise TypeError('this block has no name; give it as {"NAME": block}')
        else:
            yield _named(name, block)


def _is_foreign_block(thing: object) -> bool:
    return _foreign.is_gemmi_block(thing) or _foreign.is_biotite_block(thing)


def _only_block(text: str) -> Block:
    return File(map(Block, _foreign.parsed(text))).block


def _named(name: str, block: Any) -> _native.Block:
    if _foreign.is_gemmi_block(block):
        block = _only_block(_foreign.gemmi_text(block))
    if isinstance(block, Block):
        return block._native if block.name == name else _native.renamed(block._native, name)
    tables = block if isinstance(block, list | tuple) else [block]
    if tables and all(isinstance(it, Category) or _tables.is_table(it) for it in tables):
        return _native.Block(name, [part for table in tables for part in parts_of_loop(table)])
    parts, frames = [], []
    for key, table in _categories(block, name):
        if _is_frame(key, table):
            frames.append(_named(frame_name(key), table))
        else:
            parts += parts_of(key, table)
    built = _native.Block(name, parts)
    return _native.with_frames(built, frames) if frames else built


def _is_frame(key: str, value: Any) -> bool:
    if isinstance(value, Block):
        return True
    if frame_name(key) == key or not isinstance(value, Mapping):
        return False
    # Otherwise it is a category of that name.
    return all(isinstance(it, Mapping) or _has_columns(it) for it in value.values())


def _has_columns(thing: object) -> bool:
    return _tables.is_table(thing) and hasattr(thing, "columns")


def _categories(block: Any, name: str) -> Iterator[tuple[str, Any]]:
    if not hasattr(block, "items"):
        found = type(block).__name__
        raise TypeError(f"the block {name!r} must be a mapping of categories, not {found}")
    if not _foreign.is_biotite_block(block):
        for key, table in block.items():
            if not isinstance(key, str):
                raise TypeError(f"the categories of the block {name!r} must have strings as names")
            yield key, table
        return
    for key in block:
        text = _foreign.unparsed_text(block, key)
        yield from [(key, block[key])] if text is None else _only_block(f"data_A\n{text}").items()
