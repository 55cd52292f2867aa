"""Users' arrays, as the native module takes them. No value changes on the way."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import ArrayLike, NDArray

from ._errors import Error

_INT32 = np.iinfo(np.int32)


def flat(array: NDArray[Any]) -> NDArray[Any]:
    """The values row after row, aligned and in this machine's byte order."""
    if array.dtype.kind == "b":
        # A view of bytes as truth values can hold more than 0 and 1.
        array = array.view(np.uint8) != 0
    dtype = np.float32 if array.dtype.type is np.float16 else array.dtype.newbyteorder("=")
    return np.require(array, dtype, ["C", "A", "E"]).reshape(-1)


def unmasked(values: ArrayLike, what: str) -> NDArray[Any]:
    if np.ma.is_masked(values):
        raise Error(f"{what}: masked values cannot be written", kind="unrepresentable")
    return np.asarray(values)


def memory(array: NDArray[Any]) -> tuple[NDArray[np.uint8], int]:
    """The bytes that an array spans, without a copy, and where among them its first value lies."""
    if array.size == 0:
        return np.empty(0, np.uint8), 0
    reaches = [(side - 1) * step for side, step in zip(array.shape, array.strides, strict=True)]
    lowest = array[tuple(slice(-1, None) if it < 0 else slice(1) for it in reaches)]
    size = sum(map(abs, reaches)) + array.itemsize
    span = as_strided(lowest.reshape(1).view(np.uint8), (size,), (1,), writeable=False)
    return span, -sum(it for it in reaches if it < 0)


def rows(values: ArrayLike, width: int, what: str) -> NDArray[Any]:
    """An (N, width) array of numbers."""
    array = unmasked(values, what)
    if array.shape == (0,):
        array = array.reshape(0, width)
    if array.ndim != 2 or array.shape[1] != width:
        raise Error(f"{what} must have the shape (N, {width}), not {array.shape}", kind="usage")
    if array.dtype.kind not in "iufO":
        raise TypeError(f"{what} must be numbers, not {array.dtype}")
    return array


def coordinates(values: ArrayLike, width: int, what: str, advice: str = "") -> NDArray[np.int32]:
    """An (N, width) array of whole numbers of 32 bits, flat. An error ends with `advice`."""
    array = rows(values, width, what)
    if not np.can_cast(array.dtype, np.int32):
        _require_int32(array, what, advice)
    return flat(array.astype(np.int32, copy=False))


def _require_int32(array: NDArray[Any], what: str, advice: str) -> None:
    if array.dtype.kind == "f":
        # In single precision, the largest integer would be rounded to one that is too large.
        array = array.astype(np.promote_types(array.dtype, np.float64), copy=False)
    with np.errstate(invalid="ignore"):
        fits = (array >= _INT32.min) & (array <= _INT32.max)
        if array.dtype.kind in "fO":
            fits &= array % 1 == 0
    if not fits.all():
        row, axis = np.argwhere(~fits)[0]
        context = f"{what}[{row}, {axis}]"
        cause = f"{array[row, axis]} is not a whole number of 32 bits{advice}"
        raise Error(f"{context}: {cause}", kind="unrepresentable", context=context, cause=cause)
