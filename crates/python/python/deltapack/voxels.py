"""Voxel models as arrays: FLVC, `.vox`, PLY, CSV, `.npy` and more."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _files, _native
from ._errors import Error, warned
from ._files import Source, Target
from ._options import VoxelReading

__all__ = ["ALPHA_LAST", "Volume", "read", "write"]

ALPHA_LAST = 2
"""The modifier that makes the attribute `color` RGBA. Without it, four channels are ARGB."""

_MAX_CARDINALITY = 255


@dataclass(frozen=True, eq=False, repr=False)
class Volume:
    """The voxels of a model.

    Attributes:
        positions: An (N, 3) array of int32.
        attributes: An array for each attribute: (N,), or (N, K) if a voxel has K values.
            `color` is alpha, red, green, blue, unless it has the modifier `ALPHA_LAST`.
        modifiers: The modifier bits of the attributes that have any.
        notes: What a lossy option cost, such as the largest move to a `cell_size`.
    """

    positions: NDArray[np.int32]
    attributes: dict[str, NDArray[Any]] = field(default_factory=dict)
    modifiers: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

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
) -> None:
    """Write a model to a path, which is replaced only if all goes well, or to a binary file.

    `positions` is a `Volume`, or an (N, 3) array of whole numbers. Each of `attributes`, and
    each keyword with an array, is an attribute of the shape (N,) or (N, K). A keyword with a
    single value is an option: `to`, `level`, `bounds`, `reduce_colours`, `ply_encoding`, `threads`.

    FLVC keeps the voxels in an order of its own, and one at each position.
    """
    options = {
        name: value for name, value in keywords.items() if value is None or np.isscalar(value)
    }
    arrays: dict[str, Any] = {}
    modifiers: dict[str, int] = {}
    if isinstance(positions, Volume):
        arrays, modifiers = dict(positions.attributes), positions.modifiers
        positions = positions.positions
    arrays.update(attributes or {})
    arrays.update((name, value) for name, value in keywords.items() if name not in options)
    numbers = _arrays.coordinates(positions, 3, "positions")
    columns = [
        (name, *_column(name, values, len(numbers) // 3), modifiers.get(name, 0))
        for name, values in arrays.items()
    ]
    warned(_native.NewVolume(numbers, columns).write(_files.target(target), [*options.items()]))


def _column(name: str, values: ArrayLike, count: int) -> tuple[NDArray[Any], int]:
    what = f"the attribute {name!r}"
    array = _arrays.unmasked(values, what)
    cardinality = array.shape[1] if array.ndim == 2 else 1
    if array.ndim not in (1, 2) or len(array) != count or not 0 < cardinality <= _MAX_CARDINALITY:
        shapes = f"({count},) or ({count}, K) with K up to {_MAX_CARDINALITY}"
        raise Error(f"{what} must have the shape {shapes}, not {array.shape}", kind="usage")
    return _arrays.flat(array), cardinality
