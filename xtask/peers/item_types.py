"""Prints the table crates/binarycif/src/item_types.txt.

usage: item_types.py FILE...

A FILE is a DDL2 dictionary, such as the wwPDB's mmcif_pdbx_v50.dic, which takes gemmi to read. Or it
is a .tsv with a heading, and a tag and `text`, `int` or `float` on each line. The first FILE that has
an item gives its type.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

KINDS = ("text", "int", "float")
NUMERIC_CODES = {"int": "int", "positive_int": "int", "float": "float"}


def read_tsv(path: str) -> Iterator[tuple[str, str]]:
    for line in Path(path).read_text(encoding="utf-8").splitlines()[1:]:
        tag, kind = line.split("\t")
        yield tag, kind


def read_dictionary(path: str) -> Iterator[tuple[str, str]]:
    import gemmi

    for item in gemmi.cif.read_file(path).sole_block():
        code = item.frame and item.frame.find_value("_item_type.code")
        if code:
            kind = NUMERIC_CODES.get(gemmi.cif.as_string(code), "text")
            yield item.frame.name, kind


def main() -> None:
    categories: dict[str, dict[str, str]] = {}
    for path in sys.argv[1:]:
        read = read_tsv if path.endswith(".tsv") else read_dictionary
        for tag, kind in read(path):
            category, name = tag.lower().removeprefix("_").split(".", 1)
            categories.setdefault(category, {}).setdefault(name, kind)
    for category, kinds in sorted(categories.items()):
        groups = (
            " ".join(sorted(name for name in kinds if kinds[name] == kind))
            for kind in KINDS
        )
        print(category, *groups, sep="|")


if __name__ == "__main__":
    main()
