"""The columns of other libraries as arrays, with no value or gap lost on the way."""

import array as stdlib_array
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arrays, _native
from .._errors import Error
from . import _foreign
from ._column import Column, Mask

_WIDEST = {"i": np.int64, "u": np.uint64}


class Masked(NamedTuple):
    """Values to write, with a `Mask` for each, which tells `.` from `?`."""

    values: ArrayLike
    mask: ArrayLike


@dataclass
class Given:
    """New values, as the native module takes them.

    Attributes:
        nulls: Which cells are missing. An Arrow column knows that itself.
        codes: A `Mask` for each cell, if the user has given them.
        is_single: Whether it is one value, which stands for all rows.
        is_untyped: Whether its strings are cells of CIF text, which may be numbers.
    """

    tag: str
    cells: NDArray[Any] | list[Any] | _native.ArrowColumn
    nulls: NDArray[np.bool_] | None = None
    codes: NDArray[np.uint8] | None = None
    is_single: bool = False
    is_untyped: bool = False


def column(category: str, name: str, values: Any) -> "_native._NewColumn":
    if isinstance(values, Column):
        return values._copy(name)
    tag, mask, is_untyped = f"_{category}.{name}" if category else f"_{name}", None, False
    if isinstance(values, Masked):
        values, mask = values
    elif parts := _foreign.biotite_column(values):
        values, mask, is_untyped = parts
    new = _given(values, tag)
    new.is_untyped = is_untyped
    if mask is not None:
        codes = np.atleast_1d(mask)
        if codes.ndim != 1 or codes.dtype == bool or not np.isin(codes, [*Mask]).all():
            raise Error(f"{tag}: the mask must hold 0, 1 or 2 for each value", kind="usage")
        if new.is_single and np.ndim(mask) == 1:
            new = _given([values] * len(codes), tag)
        new.codes = codes.astype(np.uint8)
    return name, new


def _given(values: Any, tag: str) -> Given:
    if isinstance(values, _native.ArrowColumn):
        return Given(tag, values)
    if _foreign.is_beyond_arrow(values):
        values = values.to_list()
    elif hasattr(getattr(values, "dtype", None), "pyarrow_dtype"):
        values = getattr(values, "array", values).__arrow_array__()
    if is_arrow(values) and not hasattr(values, "isna"):
        return Given(tag, _native.ArrowColumn(values))
    return _of_array(values, tag)


def is_arrow(data: object) -> bool:
    return hasattr(data, "__arrow_c_stream__") or hasattr(data, "__arrow_c_array__")


def _of_array(values: Any, tag: str) -> Given:
    values, nulls = _apart(values, tag)
    # NumPy would turn a list's large integers into floats, and its NaN into "nan".
    is_buffer = isinstance(values, bytes | memoryview | stdlib_array.array)
    is_list = isinstance(values, Sequence) and not is_buffer
    shaped = np.asanyarray(values, object if is_list else None)
    masked = np.atleast_1d(shaped)
    array, kind = np.asarray(masked), masked.dtype.kind
    if array.ndim != 1:
        raise Error(f"{tag}: a column has one dimension, not {array.ndim}", kind="usage")
    if kind not in "biufSUTO" or (kind == "f" and array.itemsize > 8):
        raise TypeError(f"{tag}: a column cannot have the type {array.dtype}")
    nulls = _arrays.flat(np.ma.getmaskarray(masked) if nulls is None else np.asarray(nulls, bool))
    if len(array) < len(nulls):
        present, array = array, np.zeros(len(nulls), array.dtype)
        array[~nulls] = present
    cells: NDArray[Any] | list[Any]
    if kind in "biuf":
        cells = _arrays.flat(array.astype(_WIDEST.get(kind, array.dtype), copy=False))
    else:
        cells = [cell.decode() for cell in array.tolist()] if kind == "S" else array.tolist()
    return Given(tag, cells, nulls, is_single=shaped.ndim == 0)


def _apart(values: Any, tag: str) -> tuple[Any, Any]:
    """The values, with or without the null ones, and the nulls if NumPy would not see them.

    It takes integers with nulls for floats.
    """
    if hasattr(values, "isna"):
        nulls = np.asarray(values.isna())
        is_typed = nulls.ndim == 1 and values.dtype != object
        return values[~nulls] if is_typed and nulls.any() else values, nulls
    may_have_nulls = hasattr(values, "is_null") or hasattr(values, "null_count")
    if may_have_nulls and getattr(values, "null_count", None) != 0:
        advice = "give a list, or an array of NumPy, pandas or Arrow"
        raise TypeError(f"{tag}: the nulls of a {type(values).__name__} are not known; {advice}")
    return values, None
