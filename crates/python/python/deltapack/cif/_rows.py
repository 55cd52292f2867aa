"""Which rows a mask or a list of row numbers picks."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import Error


def picked(rows: Any, count: int) -> NDArray[np.uintp]:
    if isinstance(rows, slice):
        return np.arange(count, dtype=np.uintp)[rows].copy()
    array = _array(rows)
    if array.ndim != 1 or (array.dtype.kind not in "biu" and array.size > 0):
        found = f"{array.dtype} of the shape {array.shape}"
        raise TypeError(f"expected a truth value for each row, or row numbers; found {found}")
    if array.dtype.kind == "b":
        if len(array) != count:
            raise Error(f"the mask has {len(array)} values for {count} rows", kind="usage")
        return np.flatnonzero(array).astype(np.uintp)
    if (is_outside := (array >= count) | (array < -count)).any():
        raise IndexError(f"there is no row {array[is_outside][0]} among {count}")
    return (array.astype(np.intp) % max(count, 1)).astype(np.uintp)


def _array(rows: Any) -> NDArray[Any]:
    """As in SQL, a truth value that is missing picks no row."""
    array = np.asanyarray(rows)
    if np.ma.is_masked(array) and array.dtype.kind != "b":
        raise TypeError("a row number cannot be masked")
    array = np.ma.filled(array, False)
    if array.dtype == object and array.ndim == 1:
        truths = [cell for cell in array if cell is not None and type(cell).__name__ != "NAType"]
        if all(isinstance(cell, bool | np.bool_) for cell in truths):
            return np.array([cell is True or cell is np.True_ for cell in array], bool)
    return array
