"""Writing files that were read, and plain mappings of arrays."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias, Unpack

from .. import _files, _native
from .._commands import Conversion
from .._errors import warned
from .._files import Target
from .._options import CifWriting
from . import _foreign
from ._cells import Masked as Masked  # noqa: PLC0414 - stored pickles name it here
from ._containers import Block, File, categories_of

# A category is a table, or anything whose `items()` are its columns.
Categories: TypeAlias = Mapping[str, Any]


def write(
    target: Target,
    content: Mapping[str, Categories] | Block | Iterable[Any],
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
    if isinstance(block, Block) and block.name == name:
        return block._native
    built = []
    for key, table in _categories(block, name):
        built += categories_of(key, table)
    return _native.Block(name, built)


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
