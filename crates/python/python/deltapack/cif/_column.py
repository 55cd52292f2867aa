"""One column, which is decoded when it is asked for."""

from __future__ import annotations

import enum
import operator
import sys
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .. import _native
from .._errors import Error
from . import _foreign

if TYPE_CHECKING:
    import pandas
    import pyarrow

_WANTED = {"f": "float64", "i": "int32", "u": "int32", "U": "strings", "T": "strings"}


class Mask(enum.IntEnum):
    """Whether a cell has a value."""

    PRESENT = 0
    INAPPLICABLE = 1
    """`.` in text."""
    UNKNOWN = 2
    """`?` in text."""


class Column:
    """The cells of one item.

    Its type is the one that the mmCIF dictionary gives the item, and so the same from text
    and from binary: int32, float64 or strings. A column with a cell that does not fit is
    strings. An item outside the dictionary is typed by its cells.

    `<`, `>` and their kin give an array of truth values, and `+`, `-`, `*` and `/` one in which
    the masked cells are still missing.
    """

    def __init__(self, block: _native.Block, at: tuple[int, int], name: str) -> None:
        self._block = block
        self._at = at
        self._name = name

    @property
    def name(self) -> str:
        """The name, without the category's."""
        return self._name

    @property
    def tag(self) -> str:
        """The full name, such as "_atom_site.Cartn_x"."""
        return self._block.tag(self._at)

    @property
    def mask(self) -> NDArray[np.uint8]:
        """A `Mask` for each cell: 0 for a value, 1 for `.`, 2 for `?`."""
        mask = self._block.mask(self._at)
        return np.zeros(len(self), np.uint8) if mask is None else mask

    def to_numpy(self, dtype: DTypeLike | None = None) -> NDArray[Any]:
        """Decode into a new array. A masked cell is 0, NaN or the empty string.

        A `dtype` converts: `str` gives numbers as the text spells them, `float` reads "1.2(3)"
        as 1.2, and `int` refuses a cell that is no whole number. `object` gives `None` for masked
        cells, and saves memory if one string is far longer than the others.
        """
        if dtype is None:
            return self._block.array(self._at, "item")
        dtype = np.dtype(dtype)
        if dtype.kind == "O":
            return self._to_objects()
        if dtype.kind not in _WANTED:
            raise TypeError(f"a column cannot be decoded to {dtype}")
        decoded = self._block.array(self._at, _WANTED[dtype.kind])
        converted = decoded.astype(dtype, copy=False)
        if dtype.kind != "f" and converted is not decoded and (converted != decoded).any():
            raise Error(f"{self.tag}: not every value fits {dtype}", kind="unrepresentable")
        return converted

    def to_codes(self) -> tuple[NDArray[np.int32], list[str]]:
        """Decode strings into a table of the distinct ones, and each cell's position in it.

        The code of a masked cell is -1.
        """
        codes, table, _ = self._block.parts(self._at)
        if table is None:
            raise TypeError(f"{self.tag} holds numbers, not strings")
        return codes, table

    def to_list(self) -> list[Any]:
        """Decode into Python's own numbers or strings, with `None` for masked cells."""
        cells: list[Any] = self._to_objects().tolist()
        return cells

    def _to_objects(self) -> NDArray[np.object_]:
        values, table, mask = self._block.parts(self._at)
        if table is not None:
            return np.array([*table, None], object).take(values)
        objects = values.astype(object)
        if mask is not None:
            objects[mask != 0] = None
        return objects

    def to_pandas(self) -> pandas.Series[Any]:
        """Decode into a Series. Masked cells are missing.

        Strings are categorical, except in a loop of tags without a dot, where most are paths.
        """
        import pandas

        if self._block.is_joined(self._at[0]) and (pyarrow := sys.modules.get("pyarrow")):
            chunks = pyarrow.chunked_array(self)
            is_gappy = chunks.null_count and pyarrow.types.is_integer(chunks.type)
            plain: pandas.Series[Any] = chunks.to_pandas()
            # Numbers that Arrow has lent are read-only.
            return (plain.astype("Int32") if is_gappy else plain.copy()).rename(self.name)
        values, table, mask = self._block.parts(self._at)
        cells: Any = values
        if table is not None and self._block.is_joined(self._at[0]):
            cells = np.array([*table, None], object).take(values)
        elif table is not None:
            # A categorical sorts in the order of its categories.
            order = sorted(range(len(table)), key=table.__getitem__)
            ranks = np.append(np.argsort(order), -1).astype(np.int32)
            categories = pandas.Index([table[at] for at in order], dtype=str)
            cells = pandas.Categorical.from_codes(ranks[values], categories)
        elif mask is not None and values.dtype.kind == "i":
            cells = pandas.arrays.IntegerArray(values, mask != 0)
        series: pandas.Series[Any] = pandas.Series(cells, name=self.name, copy=False)
        return series

    def to_arrow(self) -> pyarrow.Array:
        """Decode into an Arrow array. Strings are a dictionary, and masked cells are null."""
        import pyarrow

        values, table, mask = self._block.parts(self._at)
        array = pyarrow.array(values, mask=None if mask is None else mask != 0)
        if table is None:
            return array
        return pyarrow.DictionaryArray.from_arrays(array, pyarrow.array(table, pyarrow.string()))

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """The cells for polars and other readers of Arrow. Masked ones are null."""
        # With `__arrow_c_array__`, `pyarrow.array` would refuse a `type` or a `mask`.
        return self._block.column_stream(self._at, _foreign.is_called_by_polars())

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return self.to_numpy(dtype)

    def __len__(self) -> int:
        return self._block.row_count(self._at[0])

    @cached_property
    def _cells(self) -> NDArray[np.object_]:
        return self._to_objects()

    def __getitem__(self, row: int) -> Any:
        """One cell, as in `to_list`."""
        return self._cells[row]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.to_list())

    def __eq__(self, other: object) -> Any:
        """Whether two columns have the same cells. All else is compared cell by cell."""
        if not isinstance(other, Column):
            return self.to_numpy() == other
        mine, theirs = self.to_numpy(), other.to_numpy()
        return (
            mine.dtype.kind == theirs.dtype.kind
            and np.array_equal(mine, theirs, equal_nan=mine.dtype.kind == "f")
            and np.array_equal(self.mask, other.mask)
        )

    def __ne__(self, other: object) -> Any:
        return not self == other if isinstance(other, Column) else self.to_numpy() != other

    def __lt__(self, other: Any) -> NDArray[np.bool_]:
        return self._order(operator.lt, other)

    def __le__(self, other: Any) -> NDArray[np.bool_]:
        return self._order(operator.le, other)

    def __gt__(self, other: Any) -> NDArray[np.bool_]:
        return self._order(operator.gt, other)

    def __ge__(self, other: Any) -> NDArray[np.bool_]:
        return self._order(operator.ge, other)

    def _order(self, compare: Callable[[Any, Any], Any], other: Any) -> NDArray[np.bool_]:
        """A masked cell is neither less nor greater than anything."""
        result: NDArray[np.bool_] = np.ma.filled(compare(self._masked(), _operand(other)), False)
        return result

    def __add__(self, other: Any) -> Any:
        return self._masked() + _operand(other)

    def __sub__(self, other: Any) -> Any:
        return self._masked() - _operand(other)

    def __mul__(self, other: Any) -> Any:
        return self._masked() * _operand(other)

    def __truediv__(self, other: Any) -> Any:
        return self._masked() / _operand(other)

    def _masked(self) -> NDArray[Any]:
        """The values, as a masked array if a cell is masked and no NaN tells that."""
        values, mask = self.to_numpy(), self._block.mask(self._at)
        if mask is None or values.dtype.kind == "f":
            return values
        masked: NDArray[Any] = np.ma.array(values, mask=mask != 0)
        return masked

    def __repr__(self) -> str:
        return f"<deltapack.cif.Column {self.tag!r}: {len(self)} rows>"

    def _copy(self, name: str) -> _native._NewColumn:
        return name, (self._block, self._at)

    def __reduce__(self) -> tuple[object, ...]:
        category, position = self._at
        name = self._block.category_name(category)
        alone = _native.Block("column", [(self._block, category, name, [position])])
        return _load, (alone.dump(), self.name)


def _operand(other: Any) -> Any:
    return other._masked() if isinstance(other, Column) else other


def _load(dumped: bytes, name: str) -> Column:
    return Column(_native.Block.load(dumped), (0, 0), name)
