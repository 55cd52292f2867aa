"""Voxel models as arrays: FLVC, `.vox`, PLY, CSV, `.npy` and more."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _files, _native
from ._errors import Error, warned
from ._files import Source, Target
from ._options import VoxelReading, VoxelWriting

__all__ = ["ALPHA_LAST", "Volume", "read", "read_grid", "write", "write_grid"]

ALPHA_LAST = 2
"""The modifier that makes the attribute `color` RGBA. Without it, four channels are ARGB."""

_MAX_CARDINALITY = 255
_SNAPPING = "; cell_size=X snaps the points to a grid with cells of size X"


@dataclass(frozen=True, eq=False, repr=False)
class Volume:
    """The voxels of a model.

    Attributes:
        positions: An (N, 3) array of int32.
        attributes: An array for each attribute: (N,), or (N, K) if a voxel has K values.
            `color` is as the file has it: four channels start with alpha, unless it has the
            modifier `ALPHA_LAST`. `rgba` gives it in the usual order.
        modifiers: The modifier bits of the attributes that have any.
        notes: What a lossy option cost, such as the largest move to a `cell_size`.
    """

    positions: NDArray[np.int32]
    attributes: dict[str, NDArray[Any]] = field(default_factory=dict)
    modifiers: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def rgba(self) -> NDArray[Any] | None:
        """A new (N, 4) array of red, green, blue and alpha, or `None` without colours."""
        color = self.attributes.get("color")
        if color is None or color.shape[1:] not in ((3,), (4,)):
            return None
        if color.shape[1] == 3:
            opaque = np.full(len(color), _full_brightness(color), color.dtype)
            return np.column_stack([color, opaque])
        return np.roll(color, 0 if self.modifiers.get("color", 0) & ALPHA_LAST else -1, axis=1)

    def __len__(self) -> int:
        return len(self.positions)

    def __repr__(self) -> str:
        return f"<deltapack.voxels.Volume: {len(self)} voxels, attributes {list(self.attributes)}>"


def read(source: Source, **options: Unpack[VoxelReading]) -> Volume:
    """Read a model in any voxel format, from a path, bytes or a binary file."""
    result = _native.read_voxels(_files.source(source), [*options.items()])
    positions, columns = warned(result)
    return Volume(
        positions.reshape(-1, 3),
        {name: values if k == 1 else values.reshape(-1, k) for name, values, k, _ in columns},
        {name: modifiers for name, _, _, modifiers in columns if modifiers},
        notes=result[2],
    )


def write(
    target: Target,
    positions: Volume | ArrayLike,
    attributes: Mapping[str, ArrayLike] | None = None,
    **keywords: ArrayLike | None,
) -> list[str]:
    """Write a model to a path, which is replaced only if all goes well, or to a binary file.

    `positions` is a `Volume`, or an (N, 3) array of whole numbers. With `cell_size`, and perhaps
    an `origin`, they are any points, and the result says how far they moved.

    `rgba` is an (N, 4) or (N, 3) array of colours. Each of `attributes`, and each other keyword
    with an array, is an attribute of the shape (N,) or (N, K). A keyword with a single value is an
    option, such as `to`, `level` or `to_units`.

    FLVC keeps the voxels in an order of its own, and one at each position.
    """
    options = {
        name: value for name, value in keywords.items() if value is None or np.isscalar(value)
    }
    named = {name: value for name, value in keywords.items() if name not in options}
    cell_size, to_units = options.pop("cell_size", None), options.get("to_units")
    # Without either, `origin` can be an attribute like any other.
    origin: Any = None
    if cell_size is not None or to_units is not None:
        origin = named.pop("origin", options.pop("origin", None))
    if to_units is not None:
        options["origin"] = origin

    given = None
    if isinstance(positions, Volume):
        given, positions = positions, positions.positions
    points = _arrays.rows(positions, 3, "positions")
    arrays, modifiers = _attributes(given, attributes, named)
    cells = points if cell_size is None else np.zeros(points.shape, np.int32)
    numbers = _arrays.coordinates(cells, 3, "positions", _SNAPPING)
    columns = [
        (name, *_column(name, values, len(points)), modifiers.get(name, 0))
        for name, values in arrays.items()
    ]
    for name, values in arrays.items():
        if np.asarray(values).dtype.type is np.float16:
            warned((None, [f"the attribute {name!r} is float16, and is written as float32"], []))
    volume, notes = _native.NewVolume(numbers, columns), list[str]()
    if cell_size is not None:
        precision = np.float32 if points.dtype.type is np.float32 else np.float64
        exact = _arrays.flat(points.astype(precision, copy=False))
        snapped = volume.snap(exact, [("cell_size", cell_size), ("origin", origin)])
        volume, notes = warned(snapped), snapped[2]
    warned(volume.write(_files.target(target), [*options.items()]))
    return notes


def read_grid(source: Source, **options: Unpack[VoxelReading]) -> NDArray[Any]:
    """Read a model in any voxel format as a dense array, indexed `[x, y, z]`. 0 is empty.

    What `write_grid` wrote comes back bit for bit, and `region=(start, end)` is a slice of it.
    Any other model gives the cells of `region`, or else those from 0. Colours are RGB or RGBA,
    and voxels without attributes are `True`. Of several attributes, `only` must name one.
    """
    words, dtype, shape = warned(_native.read_grid(_files.source(source), [*options.items()]))
    return words.view(dtype)[: math.prod(shape)].reshape(shape)


def write_grid(
    target: Target, grid: ArrayLike, *, to: str | None = None, **options: Unpack[VoxelWriting]
) -> None:
    """Write an (X, Y, Z) or (X, Y, Z, K) array of bools, integers or floats, as `write` does.

    A cell is empty if all its bits are 0. Three or four `uint8` in each cell are RGB or RGBA.
    The array may have any strides and byte order, and is not copied.
    """
    array = _arrays.unmasked(grid, "the grid")
    if array.dtype.kind not in "biuf":
        raise TypeError(f"the grid must hold bools, integers or floats, not {array.dtype}")
    if array.ndim not in (3, 4):
        shapes = "(X, Y, Z) or (X, Y, Z, K)"
        raise Error(f"the grid must have the shape {shapes}, not {array.shape}", kind="usage")
    memory, first = _arrays.memory(array)
    layout = (array.dtype.str, array.shape, first, array.strides)
    warned(
        _native.write_grid(_files.target(target), memory, layout, [("to", to), *options.items()])
    )


def _attributes(
    volume: Volume | None, attributes: Mapping[str, ArrayLike] | None, keywords: dict[str, Any]
) -> tuple[dict[str, Any], dict[str, int]]:
    """The arrays to write, and their modifiers. Of two with one name, the later one counts."""
    arrays: dict[str, Any] = {} if volume is None else dict(volume.attributes)
    modifiers = {} if volume is None else dict(volume.modifiers)
    arrays.update(attributes or {})
    if np.shape(keywords.get("rgba", ()))[1:] in ((3,), (4,)):
        if "color" in keywords:
            raise TypeError("give the colours as `rgba` or as `color`, not both")
        arrays["color"] = _alpha_first(keywords.pop("rgba"))
        modifiers["color"] = modifiers.get("color", 0) & ~ALPHA_LAST
    return arrays | keywords, modifiers


def _alpha_first(rgba: Any) -> NDArray[Any]:
    """Colours as the formats keep them. Whole numbers that fit become bytes."""
    array = _arrays.unmasked(rgba, "rgba")
    if array.dtype.kind in "iu" and np.all((array >= 0) & (array <= 255)):
        array = array.astype(np.uint8, copy=False)
    return np.roll(array, 1, axis=1) if array.shape[1] == 4 else array


def _full_brightness(color: NDArray[Any]) -> int:
    """By the rule of `reduce_colours`, and no more than the type holds."""
    highest = np.nanmax(color, initial=0)
    if color.dtype.kind not in "iu":
        return 1 if highest < 2 else 255 if highest < 256 else 65535
    return min(255 if highest < 256 else 65535, int(np.iinfo(color.dtype).max))


def _column(name: str, values: ArrayLike, count: int) -> tuple[NDArray[Any], int]:
    what = f"the attribute {name!r}"
    array = _arrays.unmasked(values, what)
    cardinality = array.shape[1] if array.ndim == 2 else 1
    if array.ndim not in (1, 2) or len(array) != count or not 0 < cardinality <= _MAX_CARDINALITY:
        shapes = f"({count},) or ({count}, K) with K up to {_MAX_CARDINALITY}"
        raise Error(f"{what} must have the shape {shapes}, not {array.shape}", kind="usage")
    return _arrays.flat(array), cardinality
