"""A category, or a loop, as a mapping of columns."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, Any, NoReturn

from .. import _native
from .._errors import Error, warned
from . import _rows, _tables
from ._caseless import Caseless, listed
from ._column import Column

if TYPE_CHECKING:
    import pandas
    import pyarrow
    from biotite.structure.io.pdbx import BinaryCIFCategory


class Category(Caseless[Column]):
    """A table: a mapping of its columns, by names in any letter case.

    From `Block.loop` it may be a loop of tags without a dot. Its columns are then named by those
    tags, and its own name is empty.
    """

    _noun = "columns"

    def __init__(self, block: _native.Block, name: str, positions: list[int]) -> None:
        self._block = block
        self._name = name
        # There are two if the block has both `_a` and `_a.b`.
        self._positions = positions
        self._found = {}

    @property
    def name(self) -> str:
        """The name, without the leading underscore."""
        return self._name

    @property
    def row_count(self) -> int:
        """The number of rows. `len` gives the number of columns."""
        return self._block.row_count(self._positions[0])

    def _list(self) -> dict[str, Column]:
        return {
            name: Column(self._block, (category, position), name)
            for category in self._positions
            for position, name in enumerate(self._block.column_names(category))
        }

    def _search(self, name: str) -> Column | None:
        at = self._block.find_column(self._positions, name)
        return None if at is None else Column(self._block, at, name)

    def filter(self, rows: Any) -> Category:
        """A new category of some rows, in which each cell keeps its spelling and its mask.

        `rows` is a truth value for each row, or row numbers from 0, in any order.
        """
        picked = _rows.picked(rows, self.row_count)
        return held_by(_native.take_rows(self._block, self._positions, picked))

    def assign(self, columns: Any = None, /, **named: Any) -> Category:
        """A new category with these columns, given as keywords, as a mapping or as a table.

        A column is anything that `write` takes. One that is there already keeps its place, the
        spelling of each number that has not changed, its decimal places where the new values fit
        them, and `.` in a row that is still missing. `Masked` and a `Column` bring their own mask.
        """
        pairs = [] if columns is None else _tables.items(columns, "what is assigned")
        pairs += named.items()
        new = _tables.loop(pairs) if self._is_loop else _tables.named(f"_{self.name}", pairs)[1]
        return held_by(warned(_native.assign_columns(self._block, self._positions, new)))

    def drop(self, *names: str | Iterable[str]) -> Category:
        """A new category without these columns."""
        dropped = {self[name]._at for name in listed(names)}
        return held_by(_native.Block("category", self._copy(self.name, dropped)))

    @property
    def _is_loop(self) -> bool:
        return self._block.is_joined(self._positions[0])

    def to_pandas(self) -> pandas.DataFrame:
        """Decode into a DataFrame. Each column is as from `Column.to_pandas`."""
        import pandas

        return pandas.DataFrame({name: it.to_pandas() for name, it in self.items()}, copy=False)

    def to_arrow(self) -> pyarrow.Table:
        """Decode into an Arrow table. Strings are dictionaries, and masked cells are null."""
        import pyarrow

        return pyarrow.table({name: column.to_arrow() for name, column in self.items()})

    def to_biotite(self) -> BinaryCIFCategory:
        """Decode into biotite's category."""
        from biotite.structure.io import pdbx

        def converted(column: Column) -> Any:
            mask = column.mask
            return pdbx.BinaryCIFColumn(column.to_numpy(), mask if mask.any() else None)

        columns = {name: converted(column) for name, column in self.items()}
        return pdbx.BinaryCIFCategory(columns, self.row_count)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """The table for polars, DuckDB and other readers of Arrow. Masked cells are null."""
        if any(len(column) != self.row_count for column in self.values()):
            raise Error(f"_{self.name}: its columns differ in length", kind="unrepresentable")
        columns = [(name, column._at) for name, column in self.items()]
        return self._block.table_stream(columns, self.row_count)

    def __array__(self, dtype: object = None, copy: object = None) -> NoReturn:
        # Otherwise NumPy and pandas would take it for a list of its keys.
        raise TypeError("a category is no array; call its `to_pandas()`, or take one column")

    def __repr__(self) -> str:
        return f"<deltapack.cif.Category {self.name!r}: {self.row_count} rows, {self._names()}>"

    def _copy(self, name: str, dropped: Collection[tuple[int, int]] = ()) -> list[_native._Part]:
        def kept(category: int) -> list[int]:
            positions = range(len(self._block.column_names(category)))
            return [at for at in positions if (category, at) not in dropped]

        copies = [(self._block, at, f"_{name}", kept(at)) for at in self._positions]
        return [*([it for it in copies if it[3]] or copies[:1])]

    def __reduce__(self) -> tuple[object, ...]:
        # Stored pickles name the loader there.
        from ._containers import _load_category

        dumped = _native.Block("category", self._copy(self.name)).dump()
        return _load_category, (dumped, *list(self)[: self._is_loop])


def parts_of(key: str, table: Any) -> list[_native._Part]:
    """What the native module takes for `table`, under the name that `key` gives."""
    if isinstance(table, Category):
        return table._copy(_native.Names.plain(key, list(table))[0])
    name, columns = _tables.columns(key, table)
    return [(f"_{name}", columns)]


def parts_of_loop(table: Any) -> list[_native._Part]:
    """The same for a table that stands by itself. Its columns are named by whole tags."""
    if isinstance(table, Category):
        return table._copy(table.name)
    return [(None, _tables.loop(_tables.items(table, "a loop")))]


def held_by(holder: _native.Block) -> Category:
    names = holder.category_names()
    return Category(holder, names[0][1:], [*range(len(names))])
