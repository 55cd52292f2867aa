"""Times the Python package beside gemmi and biotite, in one process.

Usage: time_python.py RUNS FOLDER
FOLDER holds NAME.cif and NAME.bcif of each entry. Prints JSON: the least seconds of each task.
"""

import json
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import deltapack
import gemmi
import numpy as np
from biotite.structure.io.pdbx import BinaryCIFFile

ATOMS = ["Cartn_x", "Cartn_y", "Cartn_z", "type_symbol"]


def our_atoms(path: str, **options: Any) -> list[Any]:
    atoms = deltapack.cif.read(path, **options).block["atom_site"]
    return [atoms[name].to_numpy() for name in ATOMS]


def biotites_atoms(path: str) -> list[Any]:
    atoms = BinaryCIFFile.read(path).block["atom_site"]
    return [atoms[name].data.array for name in ATOMS]


def our_columns(path: str) -> list[Any]:
    block = deltapack.cif.read(path).block
    return [
        (it.to_numpy(), it.mask)
        for category in block.values()
        for it in category.values()
    ]


def biotites_columns(path: str) -> list[Any]:
    block = BinaryCIFFile.read(path).block
    return [
        (it.data.array, it.mask)
        for category in block.values()
        for it in category.values()
    ]


def seconds(read: Callable[[str], object], path: str) -> float:
    """Freeing the result is not timed."""
    start = time.perf_counter()
    result = read(path)
    elapsed = time.perf_counter() - start
    del result
    return elapsed


def main(runs: int, folder: Path) -> None:
    text, binary = (
        [str(it) for it in sorted(folder.glob(f"*.{end}"))] for end in ("cif", "bcif")
    )
    chosen = partial(our_atoms, categories=["atom_site"])
    for path in binary:
        pairs = zip(chosen(path), biotites_atoms(path), strict=True)
        if not all(np.array_equal(ours, theirs) for ours, theirs in pairs):
            raise SystemExit(f"{path}: the atoms differ")
        if len(our_columns(path)) != len(biotites_columns(path)):
            raise SystemExit(f"{path}: the columns differ")
    tasks: dict[str, tuple[Callable[[str], object], list[str]]] = {
        "text/ours": (chosen, text),
        "text/whole": (our_atoms, text),
        "text/peer": (gemmi.cif.read, text),
        "binary/ours": (chosen, binary),
        "binary/whole": (our_atoms, binary),
        "binary/peer": (biotites_atoms, binary),
        "columns/ours": (our_columns, binary),
        "columns/peer": (biotites_columns, binary),
    }
    least = dict.fromkeys(tasks, float("inf"))
    # In turns, so that a slow moment of the machine does not fall on one program.
    for _ in range(runs):
        for name, (read, paths) in tasks.items():
            least[name] = min(least[name], sum(seconds(read, path) for path in paths))
    print(json.dumps(least))


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]))
