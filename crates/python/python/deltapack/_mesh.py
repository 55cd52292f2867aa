"""A mesh as arrays. Users know it as `deltapack.x3d.Mesh`."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _arrays
from ._errors import Error

_BYTE = 255
_OPAQUE = np.float32(1)


@dataclass(init=False, eq=False, repr=False)
class Mesh:
    """Triangles or lines between vertices. A mesh with neither is a cloud of points.

    Colours are sRGB, with or without opacity. Give them from 0 to 1, or as integers up to 255.

    Attributes:
        positions: An (N, 3) array of float64.
        triangles: (M, 3) rows of `positions`, counter-clockwise from the front. M may be 0.
        lines: (K, 2) rows of `positions`: the ends of each piece of line. K may be 0.
        normals: (N, 3), or `None`, which shades the triangles flat.
        colors: (N, 3) or (N, 4) from 0 to 1, or `None`.
        face_colors: The same for each triangle. A mesh that was read has `colors` instead.
        name: The `DEF` of its shape, its geometry or its nearest named group. It may be empty.
        color: The material's red, green, blue and opacity. `None` is written as light grey.
        emissive: The red, green and blue light that the material gives off.
        uv: (N, 2) places in the texture, whose lower left corner is (0, 0); or `None`.
        texture: A picture of (height, width, channels) bytes, with its top row first; or `None`.
        repeats: Whether the texture repeats sideways, and upwards.
        solid: Whether the backs of the triangles are hidden.
    """

    __module__ = "deltapack.x3d"

    positions: NDArray[np.float64]
    triangles: NDArray[np.int32]
    lines: NDArray[np.int32]
    normals: NDArray[np.float32] | None
    colors: NDArray[np.float32] | None
    face_colors: NDArray[np.float32] | None
    name: str
    color: NDArray[np.float32] | None
    emissive: NDArray[np.float32]
    uv: NDArray[np.float32] | None
    texture: NDArray[np.uint8] | None
    repeats: tuple[bool, bool]
    solid: bool

    def __init__(
        self,
        positions: ArrayLike,
        triangles: ArrayLike | None = None,
        *,
        lines: ArrayLike | None = None,
        normals: ArrayLike | None = None,
        colors: ArrayLike | None = None,
        face_colors: ArrayLike | None = None,
        name: str | None = "",
        color: ArrayLike | None = None,
        emissive: ArrayLike = (0.0, 0.0, 0.0),
        uv: ArrayLike | None = None,
        texture: ArrayLike | None = None,
        repeats: tuple[bool, bool] = (True, True),
        solid: bool = False,
    ) -> None:
        self.positions = _rows(positions, np.float64, "positions", 3)
        self.triangles = _indices(triangles, "triangles", 3)
        self.lines = _indices(lines, "lines", 2)
        self.normals = None if normals is None else _rows(normals, np.float32, "normals", 3)
        self.colors = _colors(colors, "colors", len(self.positions))
        self.face_colors = _colors(face_colors, "face_colors", len(self.triangles))
        self.name = name or ""
        self.color = None if color is None else np.append(_color(color, "color", 3, 4), _OPAQUE)[:4]
        self.emissive = _color(emissive, "emissive", 3)
        self.uv = None if uv is None else _rows(uv, np.float32, "uv", 2)
        self.texture = None if texture is None else _picture(texture)
        self.repeats = repeats
        self.solid = bool(solid)

    def __repr__(self) -> str:
        counts = len(self.positions), len(self.triangles), len(self.lines)
        return "<deltapack.x3d.Mesh {!r}: {} vertices, {} triangles, {} lines>".format(
            self.name, *counts
        )


def _numbers(values: ArrayLike, what: str) -> NDArray[Any]:
    array = _arrays.unmasked(values, what)
    if array.dtype.kind not in "iuf":
        raise TypeError(f"{what} must be numbers, not {array.dtype}")
    return array


def _rows(values: ArrayLike, dtype: DTypeLike, what: str, *widths: int) -> NDArray[Any]:
    array = _numbers(values, what)
    if array.shape == (0,):
        array = array.reshape(0, widths[0])
    if array.ndim != 2 or array.shape[1] not in widths:
        shapes = " or ".join(f"(N, {width})" for width in widths)
        raise Error(f"{what} must have the shape {shapes}, not {array.shape}", kind="usage")
    return np.require(array, dtype, ["C", "A", "E"])


def _indices(values: ArrayLike | None, what: str, width: int) -> NDArray[np.int32]:
    if values is None:
        return np.empty((0, width), np.int32)
    rows = _arrays.coordinates(values, width, what).reshape(-1, width)
    if rows.min(initial=0) < 0:
        row = np.argwhere(rows < 0)[0, 0]
        raise Error(f"{what}[{row}] has {rows[row].min()}, but vertices are counted from 0")
    return rows


def _channels(values: ArrayLike, what: str) -> NDArray[Any]:
    """From 0 to 1. Integers are bytes, but for the zeros and ones of a list such as [1, 0, 0]."""
    array = _numbers(values, what)
    if array.dtype.kind == "f" or (array.dtype != np.uint8 and array.max(initial=0) <= 1):
        return array
    if array.max(initial=0) > _BYTE:
        raise Error(f"{what} has {array.max()}, but as integers a channel goes from 0 to {_BYTE}")
    return np.asarray(array / np.float32(_BYTE))


def _color(values: ArrayLike, what: str, *widths: int) -> NDArray[np.float32]:
    array = _channels(values, what)
    if array.ndim != 1 or len(array) not in widths:
        counts = " or ".join(map(str, widths))
        raise Error(f"{what} must be {counts} numbers, not of shape {array.shape}", kind="usage")
    return array.astype(np.float32, copy=False)


def _colors(values: ArrayLike | None, what: str, count: int) -> NDArray[np.float32] | None:
    if values is None:
        return None
    array = _channels(values, what)
    if array.shape in [(3,), (4,)]:
        array = np.broadcast_to(array, (count, len(array)))
    return _rows(array, np.float32, what, 3, 4)


def _picture(values: ArrayLike) -> NDArray[np.uint8]:
    array = _arrays.unmasked(values, "texture")
    if array.dtype != np.uint8 or array.ndim not in (2, 3):
        found = f"{array.dtype} of shape {array.shape}"
        raise Error(f"texture must be uint8 rows of pixels, not {found}", kind="usage")
    return np.require(np.atleast_3d(array), np.uint8, ["C", "E"])
