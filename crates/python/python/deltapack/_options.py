"""The keywords, which are the command's flags. `cargo xtask options` writes this file."""

from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias, TypedDict

Names: TypeAlias = str | Iterable[str]
Decimals: TypeAlias = str | Mapping[str, int]
Point: TypeAlias = str | Iterable[float]
Region: TypeAlias = str | Iterable[Iterable[int]]


class Threads(TypedDict, total=False):
    threads: int | None


class Reading(Threads, total=False):
    from_: str | None
    max_memory: int | str | None
    max_voxels: int | None
    max_depth: int | None


class CifReading(Reading, total=False):
    only: Names | None
    drop: Names | None
    block: Names | None


class VoxelReading(Reading, total=False):
    only: Names | None
    drop: Names | None
    region: Region | None
    swap_up: bool | None
    hidden: Literal["keep", "skip"] | None
    palette_index: bool | None
    cell_size: float | None
    origin: Point | None
    binvox_order: Literal["xzy", "xyz"] | None
    npy: Literal["grid", "points"] | None


class AnyReading(CifReading, VoxelReading, total=False):
    pass


class CifWriting(Threads, total=False):
    level: int | None
    numbers: Literal["exact", "value"] | None
    decimals: Decimals | None


class X3dWriting(Threads, total=False):
    level: int | None
    dialect: Literal["portable", "vtk", "standard"] | None
    tolerance: float | None


class VoxelWriting(Threads, total=False):
    level: int | None
    bounds: Literal["tight", "centred"] | None
    reduce_colours: bool | None
    ply_encoding: Literal["ascii", "little-endian", "big-endian"] | None
    to_units: float | None
    origin: Point | None
    npy: Literal["grid", "points"] | None


class Converting(AnyReading, CifWriting, X3dWriting, VoxelWriting, total=False):
    pass
