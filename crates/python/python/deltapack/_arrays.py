"""Users' arrays, as the native module takes them. No value changes on the way."""

from typing import Any

import numpy as np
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


def coordinates(values: ArrayLike, width: int, what: str) -> NDArray[np.int32]:
    """An (N, width) array of whole numbers of 32 bits, flat."""
    array = unmasked(values, what)
    if array.shape == (0,):
        array = array.reshape(0, width)
    if array.ndim != 2 or array.shape[1] != width:
        raise Error(f"{what} must have the shape (N, {width}), not {array.shape}", kind="usage")
    if array.dtype.kind not in "iufO":
        raise TypeError(f"{what} must be numbers, not {array.dtype}")
    if not np.can_cast(array.dtype, np.int32):
        _require_int32(array, what)
    return flat(array.astype(np.int32, copy=False))


def _require_int32(array: NDArray[Any], what: str) -> None:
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
        cause = f"{array[row, axis]} is not a whole number of 32 bits"
        raise Error(f"{context}: {cause}", kind="unrepresentable", context=context, cause=cause)
