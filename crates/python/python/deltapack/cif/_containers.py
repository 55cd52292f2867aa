"""Files, blocks and save frames as mappings."""

from __future__ import annotations

import io
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .. import _files, _native
from .._errors import Error, warned
from . import _tables
from ._caseless import Caseless, listed
from ._category import Category, held_by, parts_of, parts_of_loop

if TYPE_CHECKING:
    import gemmi
    from biotite.structure.io.pdbx import BinaryCIFBlock, BinaryCIFFile


class Block(Caseless[Category]):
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

    @cached_property
    def frames(self) -> Frames:
        """The save frames, each of which is like a block."""
        return Frames(map(Block, self._native.frames()))

    @property
    def loops(self) -> list[Category]:
        """Each loop, as `loop` gives it."""
        return [held_by(holder) for holder in self._native.loops()]

    def loop(self, tag: str) -> Category:
        """The whole table that has a tag such as "rlnDefocusU" or "_atom_site.id".

        For a tag-value pair, that is one row of it and its neighbours.
        """
        if (found := self._native.find_loop(tag)) is None:
            raise KeyError(tag)
        return held_by(found[0])

    def assign(self, categories: Mapping[str, Any] | None = None, /, **named: Any) -> Block:
        """A new block with these categories, given as keywords or as a mapping.

        A category is anything that `write` takes. One that is there already keeps its place. If a
        plain table replaces it, its columns keep their decimal places, and their `.` as far as
        that can be told without knowing which row is which.

        A table from `loop` needs no name, and any other replaces the loop that has its name as a
        tag. A `Block` becomes a save frame.
        """
        block, frames = self, []
        if isinstance(categories, Category):
            categories = {categories.name: categories}
        for key, table in [*(categories or {}).items(), *named.items()]:
            if isinstance(table, Block):
                name = self.frames[key].name if key in self.frames else frame_name(key)
                frames.append(_native.renamed(table._native, name))
            else:
                block = Block(block._with(key, table))
        return Block(_native.with_frames(block._native, frames)) if frames else block

    def _with(self, key: str, table: Any) -> _native.Block:
        native, old = self._native, self.get(key)
        end = len(native.category_names())
        is_loop = isinstance(table, Category) and table._is_loop
        is_for_loop = old is not None and list(old) == [""] and not isinstance(table, Category)
        if is_loop or (is_for_loop and (_tables.is_table(table) or "" not in table)):
            tags = [key, *table] if is_loop else [key]
            holder, span = next(filter(None, map(native.find_loop, tags)), (None, (end, end)))
            return _native.splice(native, span, parts_of_loop(table), holder and (holder, 0))
        if old is None:
            return _native.splice(native, (end, end), parts_of(key, table), None)
        *twins, at = old._positions
        parts = parts_of(f"_{old.name}", table)
        return _native.without(_native.splice(native, (at, at + 1), parts, (native, at)), twins, [])

    def drop(self, *names: str | Iterable[str]) -> Block:
        """A new block without these categories, or else save frames."""
        categories, frames = set(), set()
        for name in listed(names):
            if name in self:
                categories.update(self[name]._positions)
            else:
                frames.add(id(self.frames[name]))
        positions = [at for at, frame in enumerate(self.frames.blocks) if id(frame) in frames]
        return Block(_native.without(self._native, sorted(categories), positions))

    def to_gemmi(self) -> gemmi.cif.Block:
        """Give gemmi's block, which `gemmi.make_structure_from_block` takes."""
        return File([self]).to_gemmi().sole_block()

    def to_biotite(self) -> BinaryCIFBlock:
        """Decode into biotite's block."""
        from biotite.structure.io import pdbx

        if self.frames:
            warned((None, [f"{self.name}: biotite has no save frames, so they are left out"], []))
        return pdbx.BinaryCIFBlock({name: it.to_biotite() for name, it in self.items() if it})

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Block) and self.frames != other.frames:
            return False
        return super().__eq__(other)

    def __repr__(self) -> str:
        frames = f", {self.frames._names()}" if self.frames else ""
        return f"<deltapack.cif.Block {self.name!r}: {self._names()}{frames}>"

    def __reduce__(self) -> tuple[object, ...]:
        return _load_block, (self._native.dump(),)


class _Blocks(Caseless[Block]):
    def __init__(self, blocks: Iterable[Block]) -> None:
        self.blocks = list(blocks)
        self._found = {}

    def _list(self) -> dict[str, Block]:
        first: dict[str, Block] = {}
        for block in self.blocks:
            first.setdefault(block.name, block)
        return first

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.blocks,)


class Frames(_Blocks):
    """The save frames of a block: a mapping by names in any letter case, with `save_` or without.

    Attributes:
        blocks: All frames in order, even if several have one name. The mapping has the first.
    """

    _noun = "frames"

    def __repr__(self) -> str:
        return f"<deltapack.cif.Frames: {self._names()}>"


class File(_Blocks):
    """A file: a mapping of its blocks, by names in any letter case.

    Attributes:
        blocks: All blocks in order, even if several have one name. The mapping has the first.
    """

    _noun = "blocks"

    @property
    def block(self) -> Block:
        """The only block. If there are more or none, this is an error."""
        if len(self.blocks) != 1:
            advice = "choose by name, or from `.blocks`"
            raise Error(f"the file has {len(self.blocks)} blocks; {advice}", kind="usage")
        return self.blocks[0]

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


def frame_name(key: str) -> str:
    return key[len("save_") :] if key.lower().startswith("save_") else key


def _load_block(dumped: bytes) -> Block:
    return Block(_native.Block.load(dumped))


def _load_category(dumped: bytes, tag: str | None = None) -> Category:
    if tag is not None:
        return _load_block(dumped).loop(tag)
    (category,) = _load_block(dumped).values()
    return category
