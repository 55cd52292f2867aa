"""Times the Python package beside gemmi and biotite, in one process and on one thread.

Usage: time_python.py RUNS FOLDER
FOLDER holds NAME.cif, NAME.ours.bcif and NAME.pdb.bcif of each entry. Prints JSON: for each task,
the least CPU seconds of a pass over all entries, and over those of one model.
"""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import deltapack
import gemmi
import numpy as np
from biotite.structure.io.pdbx import BinaryCIFFile

ATOMS = ["Cartn_x", "Cartn_y", "Cartn_z", "type_symbol"]


def our_atoms(path: str) -> list[Any]:
    atoms = deltapack.cif.read(path, threads=1).block["atom_site"]
    return [atoms[name].to_numpy() for name in ATOMS]


def biotites_atoms(path: str) -> list[Any]:
    atoms = BinaryCIFFile.read(path).block["atom_site"]
    return [atoms[name].data.array for name in ATOMS]


def our_columns(path: str) -> list[Any]:
    block = deltapack.cif.read(path, threads=1).block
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


@dataclass
class Entry:
    text: str
    spaced: str
    ours: str
    pdb: str
    out: str
    document: Any
    file: deltapack.cif.File

    @classmethod
    def prepare(cls, text: Path) -> "Entry":
        """Has gemmi write its own text, and checks that all programs read the same."""
        ends = (".spaced", ".ours.bcif", ".pdb.bcif", ".out")
        spaced, ours, pdb, out = (str(text.with_suffix(end)) for end in ends)
        document = gemmi.cif.read(str(text))
        document.write_file(spaced)
        expected = biotites_atoms(pdb)
        for path in (str(text), spaced, ours, pdb):
            if not all(map(np.array_equal, our_atoms(path), expected)):
                raise SystemExit(f"{path}: the atoms differ")
        if len(our_columns(pdb)) != len(biotites_columns(pdb)):
            raise SystemExit(f"{pdb}: the columns differ")
        entry = cls(
            str(text), spaced, ours, pdb, out, document, deltapack.cif.read(ours)
        )
        entry.write()
        if gemmi.cif.read(out).as_json() != document.as_json():
            raise SystemExit(f"{ours}: its text differs")
        return entry

    def write(self) -> None:
        deltapack.cif.write(self.out, self.file, to="cif", threads=1)

    def has_one_model(self) -> bool:
        models = self.file.block["atom_site"]["pdbx_PDB_model_num"]
        return len(set(models)) == 1


TASKS: dict[str, Callable[[Entry], object]] = {
    "text": lambda it: our_atoms(it.text),
    "binary": lambda it: our_atoms(it.ours),
    "gemmi": lambda it: gemmi.cif.read(it.text),
    "spaced": lambda it: our_atoms(it.spaced),
    "gemmi/spaced": lambda it: gemmi.cif.read(it.spaced),
    "check": lambda it: deltapack.check(it.text, threads=1),
    "write": Entry.write,
    "gemmi/write": lambda it: it.document.write_file(it.out),
    "pdb": lambda it: our_atoms(it.pdb),
    "biotite": lambda it: biotites_atoms(it.pdb),
    "columns": lambda it: our_columns(it.pdb),
    "biotite/columns": lambda it: biotites_columns(it.pdb),
}


def seconds(task: Callable[[Entry], object], entries: list[Entry]) -> float:
    """Each result is freed at once, which is timed too."""
    start = time.process_time()
    for entry in entries:
        task(entry)
    return time.process_time() - start


def main(runs: int, folder: Path) -> None:
    entries = [Entry.prepare(it) for it in sorted(folder.glob("*.cif"))]
    groups = {"all": entries, "single": [it for it in entries if it.has_one_model()]}
    least = {group: dict.fromkeys(TASKS, float("inf")) for group in groups}
    # In turns, so that a slow moment of the machine does not fall on one program.
    for _ in range(runs):
        for name, task in TASKS.items():
            for group, members in groups.items():
                least[group][name] = min(least[group][name], seconds(task, members))
    print(json.dumps(least))


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]))
