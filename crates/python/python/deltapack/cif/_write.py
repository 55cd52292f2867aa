"""Writing files that were read, and plain mappings of arrays."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arrays, _files, _native
from .._errors import Error, warned
from .._files import Target
from .._options import CifWriting
from ._column import Column, Mask
from ._containers import Block, Category, File


class Masked(NamedTuple):
    """Values to write, with a `Mask` for each, which tells `.` from `?`."""

    values: ArrayLike
    mask: ArrayLike


# A category is anything whose `items()` are its columns, such as a dict or a DataFrame.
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
    `{"1ABC": {"atom_site": {"Cartn_x": x}}}`. A category may be a DataFrame. A column is an
    array, a list, a single value, a `Column` or `Masked`. `None`, NaN and the masked cells of
    NumPy and pandas become `?`.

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
    for category, columns in _items(categories, f"the block {name!r}", "categories"):
        bare = category.removeprefix("_")
        if isinstance(columns, Category):
            built += columns._copy(bare)
            continue
        items = _items(columns, f"the category {category!r}", "columns")
        built.append((f"_{bare}", [_column(key, it, f"_{bare}.{key}") for key, it in items]))
    return _native.Block(name, built)


def _items(mapping: Any, what: str, parts: str) -> list[tuple[str, Any]]:
    if not hasattr(mapping, "items"):
        raise TypeError(f"{what} must be a mapping of {parts}, not {type(mapping).__name__}")
    items = list(mapping.items())
    if not all(isinstance(name, str) for name, _ in items):
        raise TypeError(f"the {parts} of {what} must have strings as names")
    return items


def _column(name: str, values: Any, tag: str) -> _native.NewColumn:
    if isinstance(values, Column):
        return values._copy(name)
    array, is_missing = _cells(values.values if isinstance(values, Masked) else values, tag)
    mask = is_missing.astype(np.uint8) * np.uint8(Mask.UNKNOWN)
    if isinstance(values, Masked):
        given = np.atleast_1d(values.mask)
        if given.shape != mask.shape or given.dtype == bool or not np.isin(given, [*Mask]).all():
            raise Error(f"{tag}: the mask must hold 0, 1 or 2 for each value", kind="usage")
        mask = np.where(given == Mask.PRESENT, mask, given).astype(np.uint8)
    return _native.NewColumn(name, _storable(array, tag), mask if mask.any() else None)


def _cells(values: Any, tag: str) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """The values of a column, and which of them are missing."""
    is_missing: Any = False
    if isinstance(values, np.ma.MaskedArray):
        is_missing = np.ma.getmaskarray(values)
    elif hasattr(values, "isna"):
        is_missing = np.asarray(values.isna())
        # pandas would turn integers with gaps into floats.
        values = values.astype(object) if is_missing.any() and values.dtype.kind != "f" else values
    # NumPy would turn a list's large integers into floats, and its NaN into "nan".
    array = np.atleast_1d(np.asarray(values, object if isinstance(values, list | tuple) else None))
    if array.ndim != 1:
        raise Error(f"{tag}: a column has one dimension, not {array.ndim}", kind="usage")
    is_missing = np.broadcast_to(is_missing, array.shape)
    if array.dtype.kind in "OT":
        return _of_objects(array.tolist(), is_missing, tag)
    return array, is_missing | np.isnan(array) if array.dtype.kind == "f" else is_missing


def _of_objects(
    cells: list[Any], known_missing: NDArray[np.bool_], tag: str
) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    def is_gap(cell: object) -> bool:
        return cell is None or (isinstance(cell, float | np.floating) and math.isnan(cell))

    is_missing = known_missing | np.fromiter(map(is_gap, cells), bool, len(cells))
    present = [cell for cell, gap in zip(cells, is_missing, strict=True) if not gap]
    types = set(map(type, present))
    for found in types:
        if not issubclass(found, str | int | float | np.integer | np.floating | np.bool_):
            raise TypeError(f"{tag}: a cell cannot be a {found.__name__}")
    are_numbers = not any(issubclass(found, str) for found in types)
    # Beyond this, an integer may not survive beside floats.
    if are_numbers and all(abs(cell) < 2**53 or isinstance(cell, float) for cell in present):
        numbers = np.array(present, None if present else np.int32)
        array = np.zeros(len(cells), numbers.dtype)
        array[~is_missing] = numbers
    else:
        array = np.full(len(cells), "", object)
        array[~is_missing] = [str(cell) for cell in present]
    return array, is_missing


def _storable(array: NDArray[Any], tag: str) -> NDArray[Any] | list[str]:
    """The same values in a type that BinaryCIF has."""
    kind = array.dtype.kind
    if kind == "f" and array.dtype.itemsize <= 8:
        return _arrays.flat(array)
    if kind in "biu":
        least, most = int(array.min(initial=0)), int(array.max(initial=0))
        for dtype in (np.int32, np.uint32):
            if np.iinfo(dtype).min <= least and most <= np.iinfo(dtype).max:
                return _arrays.flat(array.astype(dtype, copy=False))
        return [str(number) for number in array.tolist()]
    if kind == "S":
        return [cell.decode() for cell in array.tolist()]
    if kind in "UO":
        strings: list[str] = array.tolist()
        return strings
    raise TypeError(f"{tag}: a column cannot have the type {array.dtype}")
