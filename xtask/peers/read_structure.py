"""Has one program build the structure in each CIF file, and writes what it built to FILE.PROGRAM.json.

usage: read_structure.py PyMOL|Biopython|biotite|gemmi FILE...

The JSON is an object from the name of a property, such as `name` or `x`, to its values. A value
keeps its type: a string, an integer, or a float of single precision, with null for NaN. If the
program fails, the JSON is its message.
"""

import gzip
import json
import math
import os
import sys
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np

Properties = dict[str, Iterable[Any]]


def by_name(names: str, rows: list[tuple[Any, ...]]) -> Properties:
    return {name: [row[at] for row in rows] for at, name in enumerate(names.split())}


def pymol_reader() -> Callable[[str], Properties]:
    from pymol import cmd

    def read(path: str) -> Properties:
        # PyMOL would fetch the bonds of a residue that it does not know.
        cmd.download_chem_comp = lambda *_, **__: ""
        cmd.load(path, "loaded")
        names = "name resn resi chain segi alt elem ID type formal_charge ss b q x y z"
        atoms: list[tuple[Any, ...]] = []
        collect = f"atoms.append(({names.replace(' ', ',')}))"
        cmd.iterate_state(0, "all", collect, space={"atoms": atoms})
        bonds = sorted(cmd.get_bonds("all", 1))
        return by_name(names, atoms) | {
            "bond": [str(bond) for bond in bonds],
            "symmetry": cmd.get_symmetry("all") or [],
        }

    return read


def biopython_reader() -> Callable[[str], Properties]:
    from Bio.PDB.binary_cif import BinaryCIFParser
    from Bio.PDB.MMCIFParser import MMCIFParser

    def read(path: str) -> Properties:
        # The binary parser always takes the chains of `label_asym_id`.
        is_text = path.endswith(".cif")
        parser: Any = MMCIFParser(auth_chains=False) if is_text else BinaryCIFParser()
        atoms = [
            (model.serial_num, chain.id, *residue.id, residue.resname)
            + (atom.name, atom.altloc, atom.element, atom.serial_number)
            + (atom.bfactor, atom.occupancy, *atom.coord)
            for model in parser.get_structure("loaded", path)
            for chain in model
            for residue in chain.get_unpacked_list()
            for atom in residue.get_unpacked_list()
        ]
        residue_names = "model chain hetero number insertion residue"
        return by_name(f"{residue_names} name alt element id b occupancy x y z", atoms)

    return read


def biotite_reader() -> Callable[[str], Properties]:
    from biotite.structure.io import pdbx

    def describe(atoms: Any, bonds: Any) -> Properties:
        names = atoms.get_annotation_categories()
        return {name: atoms.get_annotation(name) for name in names} | {
            "coordinate": atoms.coord.ravel(),
            "bond": bonds.as_array().ravel(),
        }

    def read(path: str) -> Properties:
        if path.endswith(".cif"):
            file = pdbx.CIFFile.read(path)
        else:
            with (gzip.open if path.endswith(".gz") else open)(path, "rb") as stream:
                file = pdbx.BinaryCIFFile.read(stream)
        block = next(iter(file.values()))
        if "atom_site" not in block:
            name = block["chem_comp"]["id"].as_array(str)[0]
            component = pdbx.get_component(block, res_name=name)
            return describe(component, component.bonds)
        extra = ["atom_id", "b_factor", "occupancy", "charge"]
        atoms = pdbx.get_structure(block, altloc="all", extra_fields=extra)
        # It finds bonds only among one of the alternative locations.
        bonds = pdbx.get_structure(block, model=1, include_bonds=True).bonds
        properties = describe(atoms, bonds)
        if "pdbx_struct_assembly_gen" in block:
            properties["assembly"] = [len(pdbx.get_assembly(block, model=1))]
        return properties

    return read


def gemmi_reader() -> Callable[[str], Properties]:
    import gemmi

    def read(path: str) -> Properties:
        atoms = [
            (model.num, chain.name, str(residue.seqid), residue.name)
            + (atom.name, atom.altloc, atom.serial, atom.b_iso, atom.occ, *atom.pos)
            for model in gemmi.read_structure(path)
            for chain in model
            for residue in chain
            for atom in residue
        ]
        return by_name("model chain number residue name alt id b q x y z", atoms)

    return read


READERS = {
    "PyMOL": pymol_reader,
    "Biopython": biopython_reader,
    "biotite": biotite_reader,
    "gemmi": gemmi_reader,
}


def plain(value: Any) -> Any:
    if isinstance(value, float | np.floating):
        return None if math.isnan(value) else float(np.float32(value))
    return value.item() if isinstance(value, np.generic) else value


def report(read: Callable[[str], Properties], path: str) -> str:
    try:
        properties = read(path).items()
        return json.dumps({name: [*map(plain, values)] for name, values in properties})
    except Exception as error:  # noqa: BLE001 - any failure of the program is the result
        return json.dumps(repr(error).replace(path, "the file"))


def main() -> None:
    warnings.simplefilter("ignore")
    program = sys.argv[1]
    read = READERS[program]()
    for path in sys.argv[2:]:
        result = Path(f"{path}.{program}.json")
        if program != "PyMOL":
            result.write_text(report(read, path), encoding="utf-8")
        # PyMOL aborts on a chain that it does not take, so each file gets a process.
        elif os.fork() == 0:
            result.write_text(report(read, path), encoding="utf-8")
            os._exit(0)
        elif os.wait()[1] != 0:
            result.write_text(json.dumps("the process aborts"), encoding="utf-8")


if __name__ == "__main__":
    main()
