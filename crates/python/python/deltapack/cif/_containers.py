"""Files, blocks and categories as mappings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from .. import _native
from .._errors import Error
from ._column import Column

if TYPE_CHECKING:
    import pandas
    import pyarrow
    from biotite.structure.io.pdbx import BinaryCIFBlock, BinaryCIFCategory, BinaryCIFFile

V = TypeVar("V")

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

    def __repr__(self) -> str:
        return f"<deltapack.cif.Category {self.name!r}: {self.row_count} rows, {self._names()}>"

    def _copy(self, name: str) -> list[tuple[str, list[_native._NewColumn]]]:
        return [
            (f"_{name}", [it._copy(key) for key, it in self.items() if it._at[0] == position])
            for position in self._positions
        ]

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

    def __repr__(self) -> str:
        return f"<deltapack.cif.File: {self._names()}>"

    def __reduce__(self) -> tuple[object, ...]:
        return File, (self.blocks,)


def _load_block(dumped: bytes) -> Block:
    return Block(_native.Block.load(dumped))


def _load_category(dumped: bytes) -> Category:
    (category,) = _load_block(dumped).values()
    return category
