"""Reads CIF files with one library, and writes what it sees beside each as FILE.json.

usage: read_cif.py biotite|py-mmcif|python-ihm|gemmi FILE...

The JSON is a list of blocks, each an object from a tag in lower case to its cells. A cell is a
string, a number, false for `.` or null for `?`. If the library fails, the JSON is its message.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import gemmi
import ihm.format_bcif
import msgpack
from biotite.structure.io.pdbx import BinaryCIFFile
from mmcif.io.BinaryCifReader import BinaryCifReader

Cell = str | float | bool | None
Block = dict[str, list[Cell]]

MASKS: dict[str, Cell] = {".": False, "?": None}


def tag(category: str, column: str) -> str:
    name = f"{category}.{column}" if column else category
    return "_" + name.removeprefix("_").lower()


def read_biotite(path: str) -> list[Block]:
    def cells(column: Any) -> list[Cell]:
        values = column.data.array.tolist()
        masks = [0] * len(values) if column.mask is None else column.mask.array.tolist()
        return [
            (value, False, None)[mask]
            for value, mask in zip(values, masks, strict=True)
        ]

    return [
        {
            tag(category_name, name): cells(column)
            for category_name, category in block.items()
            for name, column in category.items()
        }
        for block in BinaryCIFFile.read(path).values()
    ]


def read_py_mmcif(path: str) -> list[Block]:
    return [
        {
            tag(category.getName(), name): [
                MASKS.get(row[index], row[index]) for row in category.data
            ]
            for category in map(block.getObj, block.getObjNameList())
            for index, name in enumerate(category.getAttributeList())
        }
        for block in BinaryCifReader().deserialize(path)
    ]


def is_float(column: Any) -> bool:
    first = column["data"]["encoding"][0]
    return first.get("srcType", first.get("type")) in (32, 33)


class IhmHandler:
    """Collects the rows of one category from python-ihm's C reader."""

    not_in_file = "not in file"
    omitted = False
    unknown = None
    _int_keys = _bool_keys = frozenset[str]()

    def __init__(self, columns: list[Any]) -> None:
        self._keys = [column["name"].lower() for column in columns]
        # Asked for a string, it would round a float to six digits.
        self._float_keys = {
            column["name"].lower() for column in columns if is_float(column)
        }
        self.columns: Block = {key: [] for key in self._keys}

    def __call__(self, *row: Cell) -> None:
        for cells, cell in zip(self.columns.values(), row, strict=True):
            cells.append(cell)

    def end_save_frame(self) -> None:
        """BinaryCIF has none."""


# python-ihm would take these for the types of columns.
IhmHandler.__call__.__annotations__.clear()


def read_python_ihm(path: str) -> list[Block]:
    # This reader reports only the tags that it is asked for.
    outline = msgpack.unpackb(Path(path).read_bytes())
    blocks = []
    with open(path, "rb") as stream:
        reader = ihm.format_bcif.BinaryCifReader(stream, {})
        for block in outline["dataBlocks"]:
            handlers = {
                category["name"].lower(): IhmHandler(category["columns"])
                for category in block["categories"]
            }
            reader.category_handler = handlers
            reader.read_file()
            blocks.append(
                {
                    tag(category, name): cells
                    for category, handler in handlers.items()
                    for name, cells in handler.columns.items()
                }
            )
    return blocks


def read_gemmi(path: str) -> list[Block]:
    def column(block: Any, name: str) -> list[Cell]:
        return [
            MASKS.get(raw, gemmi.cif.as_string(raw)) for raw in block.find_values(name)
        ]

    return [
        {
            name.lower(): column(block, name)
            for item in block
            if item.frame is None
            for name in (
                item.pair[:1] if item.loop is None and item.pair else item.loop.tags
            )
        }
        for block in gemmi.cif.read_file(path)
    ]


READERS: dict[str, Callable[[str], list[Block]]] = {
    "biotite": read_biotite,
    "py-mmcif": read_py_mmcif,
    "python-ihm": read_python_ihm,
    "gemmi": read_gemmi,
}


def main() -> None:
    read = READERS[sys.argv[1]]
    for path in sys.argv[2:]:
        try:
            seen: list[Block] | str = read(path)
        except Exception as error:  # noqa: BLE001 - any failure of the library is the result
            seen = repr(error)
        Path(f"{path}.json").write_text(json.dumps(seen), encoding="utf-8")


if __name__ == "__main__":
    main()
