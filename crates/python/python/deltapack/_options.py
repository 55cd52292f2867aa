"""The keywords, which are the command's flags."""

from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias, TypedDict

Names: TypeAlias = str | Iterable[str]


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
    swap_up: bool | None
    hidden: Literal["keep", "skip"] | None
    palette_index: bool | None
    cell_size: float | None
    binvox_order: Literal["xzy", "xyz"] | None


class AnyReading(CifReading, VoxelReading, total=False):
    pass


class CifWriting(Threads, total=False):
    level: int | None
    numbers: Literal["exact", "value"] | None


class Converting(AnyReading, CifWriting, total=False):
    dialect: Literal["portable", "vtk", "standard"] | None
    tolerance: float | None
    bounds: Literal["tight", "centred"] | None
    reduce_colours: bool | None
    ply_encoding: Literal["ascii", "little-endian", "big-endian"] | None


def spelled(options: Mapping[str, object], **more: object) -> list[tuple[str, str]]:
    """Each keyword with its value as the command line has it. `None` leaves the default."""
    pairs = [*options.items(), *more.items()]
    return [(name, _text(value)) for name, value in pairs if not _is_default(name, value)]


def _is_default(name: str, value: object) -> bool:
    # An empty `only` is not the default: it would be a surprise to get everything for it.
    return value is None or (name == "drop" and isinstance(value, list | tuple | set) and not value)


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Iterable):
        return ",".join(value)
    return str(value).lower()
