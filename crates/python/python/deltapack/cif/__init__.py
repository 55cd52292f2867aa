"""mmCIF and BinaryCIF as mappings of arrays.

>>> atoms = deltapack.cif.read("1aki.bcif").block["atom_site"]
>>> x = atoms["Cartn_x"].to_numpy()
"""

from ._archives import Entries, Scan, entries, scan
from ._category import Category
from ._cells import Masked
from ._column import Column, Mask
from ._containers import Block, File, Frames
from ._read import blocks, read
from ._write import write

__all__ = [
    "Block",
    "Category",
    "Column",
    "Entries",
    "File",
    "Frames",
    "Mask",
    "Masked",
    "Scan",
    "blocks",
    "entries",
    "read",
    "scan",
    "write",
]
