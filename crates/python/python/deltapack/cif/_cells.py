"""The columns of other libraries as arrays, with no value or gap lost on the way."""

import array as stdlib_array
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _arrays
from .._errors import Error
from ._column import Column

_SIGNS_OF_ARROW = ["__arrow_c_array__", "__arrow_c_stream__", "drop_null"]
_WIDEST = {"i": np.int64, "u": np.uint64}


def cells(values: Any, tag: str) -> tuple[NDArray[Any] | list[Any], NDArray[np.bool_]]:
    """The values of a column as the native module takes them, and which of them are null."""
    values, nulls = _apart(values, tag)
    # NumPy would turn a list's large integers into floats, and its NaN into "nan".
    is_buffer = isinstance(values, bytes | memoryview | stdlib_array.array)
    is_list = isinstance(values, Sequence) and not is_buffer
    given = np.atleast_1d(np.asanyarray(values, object if is_list else None))
    array, kind = np.asarray(given), given.dtype.kind
    if array.ndim != 1:
        raise Error(f"{tag}: a column has one dimension, not {array.ndim}", kind="usage")
    if kind not in "biufSUTO" or (kind == "f" and array.itemsize > 8):
        raise TypeError(f"{tag}: a column cannot have the type {array.dtype}")
    nulls = _arrays.flat(np.ma.getmaskarray(given) if nulls is None else np.asarray(nulls, bool))
    if len(array) < len(nulls):
        present, array = array, np.zeros(len(nulls), array.dtype)
        array[~nulls] = present
    if kind in "biuf":
        return _arrays.flat(array.astype(_WIDEST.get(kind, array.dtype), copy=False)), nulls
    return [cell.decode() for cell in array.tolist()] if kind == "S" else array.tolist(), nulls


def _apart(values: Any, tag: str) -> tuple[Any, Any]:
    """The values, with or without the null ones, and the nulls if NumPy would not see them.

    It takes integers with nulls for floats, and loses the nulls of some dictionaries.
    """
    if isinstance(values, Column):
        return values, values.mask != 0
    is_arrow = hasattr(getattr(values, "dtype", None), "pyarrow_dtype")
    if hasattr(values, "isna") and not is_arrow:
        nulls = np.asarray(values.isna())
        is_typed = nulls.ndim == 1 and values.dtype != object
        return values[~nulls] if is_typed and nulls.any() else values, nulls
    if type(values).__module__.startswith("polars.") and hasattr(values, "is_null"):
        present = values.drop_nulls()
        return present.to_list() if "Int128" in str(values.dtype) else present, values.is_null()
    if is_arrow := is_arrow or any(hasattr(values, sign) for sign in _SIGNS_OF_ARROW):
        with suppress(ImportError):
            return _of_arrow(values)
    may_have_nulls = is_arrow or hasattr(values, "is_null") or hasattr(values, "null_count")
    if may_have_nulls and getattr(values, "null_count", None) != 0:
        advice = "give a list, or an array of NumPy, pandas, polars or pyarrow"
        raise TypeError(f"{tag}: the nulls of a {type(values).__name__} are not known; {advice}")
    return values, None


def _of_arrow(values: Any) -> tuple[Any, Any]:
    import pyarrow

    if not isinstance(values, pyarrow.Array | pyarrow.ChunkedArray):
        is_stream = hasattr(values, "__arrow_c_stream__") and not hasattr(values, "isna")
        values = pyarrow.chunked_array(values) if is_stream else pyarrow.array(values)
    if pyarrow.types.is_dictionary(values.type):
        with suppress(NotImplementedError):
            values = values.cast(values.type.value_type)
    if pyarrow.types.is_primitive(values.type):
        return values.drop_null(), values.is_null()
    return values.to_pylist(), None
