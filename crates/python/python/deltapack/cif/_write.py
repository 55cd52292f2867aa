"""Writing files that were read, and plain mappings of arrays."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .. import _files, _native
from .._errors import Error, warned
from .._files import Target
from .._options import CifWriting
from ._cells import cells
from ._column import Column, Mask
from ._containers import Block, Category, File


class Masked(NamedTuple):
    """Values to write, with a `Mask` for each, which tells `.` from `?`."""

    values: ArrayLike
    mask: ArrayLike


# A category is a table, or anything whose `items()` are its columns.
Categories: TypeAlias = Mapping[str, Any]


def write(
    target: Target,
    content: Mapping[str, Categories] | Block | Iterable[Block],
    *,
    to: str | None = None,
    **options: Unpack[CifWriting],
) -> None:
    """Write mmCIF or BinaryCIF to a path, which is replaced only if all goes well, or a file.

    `content` is a `File`, a `Block`, any iterable of blocks, or plain mappings:
    `{"1ABC": {"atom_site": {"Cartn_x": x}}}`. A category may be a table of pandas, polars or
    pyarrow. A column is an array of any of them or of NumPy, a list, a single value, a `Column` or
    `Masked`. `None`, NaN, nulls and masked cells become `?`.

    `to` is a format such as "bcif.gz"; by default the target's name tells it.
    """
    blocks = _blocks(content)
    warned(_native.write_cif(_files.target(target), blocks, [*options.items(), ("to", to)]))


def _blocks(content: Mapping[str, Categories] | Iterable[Block]) -> Iterator[_native.Block]:
    if isinstance(content, File | Block):
        content = content.blocks if isinstance(content, File) else [content]
    if isinstance(content, Mapping):
        yield from (_block(name, categories) for name, categories in content.items())
        return
    for block in content:
        if not isinstance(block, Block):
            raise TypeError(f"expected blocks or a mapping of them, found {type(block).__name__}")
        yield block._native


def _block(name: str, categories: Categories) -> _native.Block:
    if isinstance(categories, Block) and categories.name == name:
        return categories._native
    built = []
    for key, table in _items(categories, f"the block {name!r}", "categories"):
        items = _items(table, f"the category {key!r}", "columns")
        category, names = _native.Names.plain(key, [own for own, _ in items])
        if len(set(names)) < len(dict(items)):
            raise Error(f"_{category}.{max(names, key=names.count)} is given twice", kind="usage")
        if isinstance(table, Category):
            built += table._copy(category)
        else:
            pairs = zip(names, items, strict=True)
            built.append((f"_{category}", [_column(category, own, it) for own, (_, it) in pairs]))
    return _native.Block(name, built)


def _items(mapping: Any, what: str, parts: str) -> list[tuple[str, Any]]:
    if hasattr(mapping, "items"):
        items = list(mapping.items())
    elif parts == "columns" and hasattr(mapping, "column_names") and hasattr(mapping, "columns"):
        items = list(zip(mapping.column_names, mapping.columns, strict=True))
    elif parts == "columns" and hasattr(mapping, "get_columns"):
        items = [(series.name, series) for series in mapping.get_columns()]
    else:
        raise TypeError(f"{what} must be a mapping of {parts}, not {type(mapping).__name__}")
    if not all(isinstance(name, str) for name, _ in items):
        raise TypeError(f"the {parts} of {what} must have strings as names")
    return items


def _column(category: str, name: str, values: Any) -> "_native._NewColumn":
    if isinstance(values, Column):
        return values._copy(name)
    tag, codes = f"_{category}.{name}", None
    if isinstance(values, Masked):
        values, codes = values.values, np.atleast_1d(values.mask)
        if codes.ndim != 1 or codes.dtype == bool or not np.isin(codes, [*Mask]).all():
            raise Error(f"{tag}: the mask must hold 0, 1 or 2 for each value", kind="usage")
        codes = codes.astype(np.uint8)
    return name, (tag, *cells(values, tag), codes)
