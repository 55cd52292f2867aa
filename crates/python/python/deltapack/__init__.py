"""Read and write mmCIF, BinaryCIF, binary X3D, voxel models and RDP points.

The functions here work on files of any format. The modules `cif`, `voxels`, `x3d`
and `rdp` give a file's content as NumPy arrays.
"""

import importlib
from typing import TYPE_CHECKING

from ._commands import Batch, Conversion, check, convert, convert_many, diff, inspect
from ._errors import Error, FormatWarning
from ._native import VERSION as _VERSION

__version__ = _VERSION
__all__ = [
    "Batch",
    "Conversion",
    "Error",
    "FormatWarning",
    "check",
    "cif",
    "convert",
    "convert_many",
    "diff",
    "inspect",
    "rdp",
    "voxels",
    "x3d",
]

if TYPE_CHECKING:
    from . import cif, rdp, voxels, x3d
else:
    # NumPy takes longer to load than the command takes to convert a file.
    def __getattr__(name: str) -> object:
        if name in __all__:
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
