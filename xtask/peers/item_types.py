"""Prints the table crates/binarycif/src/item_types.txt.

usage: item_types.py FILE...

A FILE is a DDL2 dictionary, such as the wwPDB's mmcif_pdbx_v50.dic, which takes gemmi to read. Or it
is a .tsv with a heading, whose lines start with a tag and `text`, `int` or `float`. The first FILE that
has an item gives its type, and an item without one takes its parent's. Fails if a child and its parent
would differ in type, as their tables could then not be joined.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

KINDS = ("text", "int", "float", "serial")
NUMERIC_CODES = {"int": "int", "positive_int": "int", "float": "float"}
# Text by the dictionaries, but integers in the PDB's own BinaryCIF, or an extension's link to such.
SERIAL = re.compile(
    r"_atom_site(_anisotrop)?\.id|.*auth_seq_id"
    r"|_ma_(atom_feature|qa_metric_dihedral)\.atom_id(_\d)?"
    r"|_ndb_struct_ntc_step\.auth_seq_id_\d"
)
LINK_CATEGORIES = ("_item_linked.", "_pdbx_item_linked_group_list.")


class Items:
    """The kind of each tag, and the pairs of child and parent. Tags are in lower case."""

    def __init__(self) -> None:
        self.kinds: dict[str, str] = {}
        self.links: set[tuple[str, str]] = set()

    def read_tsv(self, path: str) -> None:
        for line in Path(path).read_text(encoding="utf-8").splitlines()[1:]:
            tag, kind, *_ = line.split("\t")
            self.kinds.setdefault(tag.lower(), kind)

    def read_dictionary(self, path: str) -> None:
        from gemmi import cif

        block = cif.read_file(path).sole_block()
        frames = [item.frame for item in block if item.frame]
        for frame in frames:
            if code := frame.find_value("_item_type.code"):
                kind = NUMERIC_CODES.get(cif.as_string(code), "text")
                self.kinds.setdefault(frame.name.lower(), kind)
        for scope in [block, *frames]:
            for category in LINK_CATEGORIES:
                for row in scope.find(category, ["child_name", "parent_name"]):
                    self.links.add((row.str(0).lower(), row.str(1).lower()))

    def inherit(self) -> None:
        while heirs := {
            child: self.kinds[parent]
            for child, parent in sorted(self.links)
            if child not in self.kinds and parent in self.kinds
        }:
            self.kinds |= heirs

    def misfits(self) -> Iterator[str]:
        for child, parent in sorted(self.links):
            own, parents = self.kinds.get(child), self.kinds.get(parent)
            if own != parents:
                yield f"{child} is {own}, but its parent {parent} is {parents}"

    def lines(self) -> Iterator[str]:
        categories: dict[str, dict[str, list[str]]] = {}
        for tag, kind in sorted(self.kinds.items()):
            category, name = tag.removeprefix("_").split(".", 1)
            group = "serial" if kind == "text" and SERIAL.fullmatch(tag) else kind
            categories.setdefault(category, {}).setdefault(group, []).append(name)
        for category, names in sorted(categories.items()):
            groups = (" ".join(names.get(kind, [])) for kind in KINDS)
            yield "|".join([category, *groups]).rstrip("|")


def main() -> None:
    items = Items()
    for path in sys.argv[1:]:
        read = items.read_tsv if path.endswith(".tsv") else items.read_dictionary
        read(path)
    items.inherit()
    if misfits := "\n".join(items.misfits()):
        sys.exit(misfits)
    print(*items.lines(), sep="\n")


if __name__ == "__main__":
    main()
