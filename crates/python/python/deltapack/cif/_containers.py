"""Files, blocks and categories as mappings."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias, TypeVar

from .. import _files, _native
from .._errors import Error, warned
from . import _rows, _tables
from ._column import Column

if TYPE_CHECKING:
    import gemmi
    import pandas
    import pyarrow
    from biotite.structure.io.pdbx import BinaryCIFBlock, BinaryCIFCategory, BinaryCIFFile

V = TypeVar("V")
_NewCategories: TypeAlias = "list[tuple[str, list[_native._NewColumn]]]"

# So many names are searched for one by one, before all are listed.
_MAX_SEARCHES = 32


class _Caseless(Mapping[str, V]):
    """A mapping whose keys are matched in any letter case, unless one matches exactly."""

    _noun = _name = ""

    _found: dict[str, V]

    def _list(self) -> dict[str, V]:
        raise NotImplementedError

    def _search(self, name: str) -> V | None:
        """The value of just that name, which is quicker to make than all of them."""
        return None

    @cached_property
    def _entries(self) -> dict[str, V]:
        # What has been handed out stays, with the cells that it has decoded.
        self._found = self._list() | self._found
        return self._found

    @cached_property
    def _index(self) -> tuple[_native.Names, list[V]]:
        return _native.Names(list(self._entries)), list(self._entries.values())

    def __getitem__(self, name: str) -> V:
        found = self._found
        if name in found:
            return found[name]
        is_worth_searching = len(found) < _MAX_SEARCHES and isinstance(name, str)
        if is_worth_searching and (value := self._search(name)) is not None:
            return found.setdefault(name, value)
        if name in self._entries:
            return self._entries[name]
        names, values = self._index
        position = names.find(self._noun, self._name, name) if isinstance(name, str) else None
        if position is None:
            raise KeyError(name)
        return values[position]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def _without(self, names: tuple[str | Iterable[str], ...]) -> list[V]:
        """All values but those of `names`, which must be there."""
        listed = [name for it in names for name in ([it] if isinstance(it, str) else it)]
        entries = self._entries
        dropped = {id(self[name]) for name in listed}
        return [value for value in entries.values() if id(value) not in dropped]

    def _names(self) -> str:
        shown = [repr(name) for name, _ in zip(self, range(5), strict=False)]
        return f"{len(self)} {self._noun} [{', '.join(shown + ['...'] * (len(self) > 5))}]"


class Category(_Caseless[Column]):
    """A table: a mapping of its columns, by names in any letter case."""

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
        return self._alone_in(_native.take_rows(self._block, self._positions, picked))

    def assign(self, columns: Any = None, /, **named: Any) -> Category:
        """A new category with these columns, given as keywords, as a mapping or as a table.

        A column is anything that `write` takes. One that is there already keeps its place, the
        spelling of each number that has not changed, its decimal places where the new values fit
        them, and `.` in a row that is still missing. `Masked` and a `Column` bring their own mask.
        """
        pairs = [] if columns is None else _tables.items(columns, "what is assigned")
        _, new = _tables.named(f"_{self.name}", [*pairs, *named.items()])
        return self._alone_in(warned(_native.assign_columns(self._block, self._positions, new)))

    def drop(self, *names: str | Iterable[str]) -> Category:
        """A new category without these columns."""
        kept = self._without(names)
        return self._alone_in(
            _native.rebuild(self._block, [(*it, None) for it in self._copy(self.name, kept)])
        )

    def _alone_in(self, block: _native.Block) -> Category:
        return Category(block, self.name, [*range(len(block.category_names()))])

    def to_pandas(self) -> pandas.DataFrame:
        """Decode into a DataFrame. Strings are categorical, and masked cells are missing."""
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

    def _copy(self, name: str, columns: Iterable[Column] | None = None) -> _NewCategories:
        columns = self.values() if columns is None else columns
        copies = [
            (f"_{name}", [it._copy(it.name) for it in columns if it._at[0] == position])
            for position in self._positions
        ]
        return [it for it in copies if it[1]] or copies[:1]

    def __reduce__(self) -> tuple[object, ...]:
        return _load_category, (_native.Block("category", self._copy(self.name)).dump(),)


class Block(_Caseless[Category]):
    """A data block: a mapping of its categories, by names in any letter case.

    The leading underscore of a name may be given or not.
    """

    _noun = "categories"

    def __init__(self, native: _native.Block) -> None:
        self._native = native
        self._found = {}

    @property
    def name(self) -> str:
        """The name, without `data_`."""
        return self._native.name

    def _list(self) -> dict[str, Category]:
        positions: dict[str, list[int]] = {}
        for position, name in enumerate(self._native.category_names()):
            positions.setdefault(name[1:], []).append(position)
        return {name: Category(self._native, name, at) for name, at in positions.items()}

    def _search(self, name: str) -> Category | None:
        positions = self._native.find_categories(name)
        return Category(self._native, name, positions) if positions else None

    def assign(self, categories: Mapping[str, Any] | None = None, /, **named: Any) -> Block:
        """A new block with these categories, given as keywords or as a mapping.

        A category is anything that `write` takes. One that is there already keeps its place. If a
        plain table replaces it, its columns keep their decimal places, and their `.` as far as
        that can be told without knowing which row is which.
        """
        block = self
        for key, table in [*(categories or {}).items(), *named.items()]:
            old = block.get(key)
            parts: list[_native._Part] = [*range(len(block._native.category_names()))]
            at = [] if old is None else old._positions
            new = categories_of(key if old is None else f"_{old.name}", table)
            start = at[0] if at else len(parts)
            parts = [it for it in parts if it not in at]
            parts[start:start] = [(*it, at[-1] if at else None) for it in new]
            block = Block(_native.rebuild(block._native, parts))
        return block

    def drop(self, *names: str | Iterable[str]) -> Block:
        """A new block without these categories."""
        kept = sorted(at for category in self._without(names) for at in category._positions)
        return Block(_native.rebuild(self._native, [*kept]))

    def to_gemmi(self) -> gemmi.cif.Block:
        """Give gemmi's block, which `gemmi.make_structure_from_block` takes."""
        return File([self]).to_gemmi().sole_block()

    def to_biotite(self) -> BinaryCIFBlock:
        """Decode into biotite's block."""
        from biotite.structure.io import pdbx

        return pdbx.BinaryCIFBlock({name: it.to_biotite() for name, it in self.items() if it})

    def __repr__(self) -> str:
        return f"<deltapack.cif.Block {self.name!r}: {self._names()}>"

    def __reduce__(self) -> tuple[object, ...]:
        return _load_block, (self._native.dump(),)


class File(_Caseless[Block]):
    """A file: a mapping of its blocks, by names in any letter case.

    Attributes:
        blocks: All blocks in order, even if several have one name. The mapping has the first.
    """

    _noun = "blocks"

    def __init__(self, blocks: Iterable[Block]) -> None:
        self.blocks = list(blocks)
        self._found = {}

    @property
    def block(self) -> Block:
        """The only block. If there are more or none, this is an error."""
        if len(self.blocks) != 1:
            advice = "choose by name, or from `.blocks`"
            raise Error(f"the file has {len(self.blocks)} blocks; {advice}", kind="usage")
        return self.blocks[0]

    def _list(self) -> dict[str, Block]:
        first: dict[str, Block] = {}
        for block in self.blocks:
            first.setdefault(block.name, block)
        return first

    def to_biotite(self) -> BinaryCIFFile:
        """Decode into a file that `biotite.structure.io.pdbx.get_structure` takes."""
        from biotite.structure.io import pdbx

        return pdbx.BinaryCIFFile({name: block.to_biotite() for name, block in self.items()})

    def to_gemmi(self) -> gemmi.cif.Document:
        """Give gemmi's document, with every cell spelled as in text."""
        import gemmi

        text, blocks = io.BytesIO(), (block._native for block in self.blocks)
        warned(_native.write_cif(_files.target(text), blocks, [("to", "cif")]))
        return gemmi.cif.read_string(text.getvalue())

    def __repr__(self) -> str:
        return f"<deltapack.cif.File: {self._names()}>"

    def __reduce__(self) -> tuple[object, ...]:
        return File, (self.blocks,)


def categories_of(key: str, table: Any) -> _NewCategories:
    """What the native module takes for `table`, under the name that `key` gives."""
    if isinstance(table, Category):
        return table._copy(_native.Names.plain(key, list(table))[0])
    name, columns = _tables.columns(key, table)
    return [(f"_{name}", columns)]


def _load_block(dumped: bytes) -> Block:
    return Block(_native.Block.load(dumped))


def _load_category(dumped: bytes) -> Category:
    (category,) = _load_block(dumped).values()
    return category
