"""Has gemmi, PyNMRSTAR and starfile read files with save frames or STAR tables, and ours of them.

usage: read_star.py (ORIGINAL OURS)...

Prints JSON: for each program, how many originals it reads, and a line for each of ours that it
refuses or reads otherwise.
"""

import json
import logging
import sys
from collections.abc import Callable
from typing import Any

import gemmi
import pynmrstar
import starfile


def by_gemmi(path: str) -> object:
    def cell(raw: str) -> tuple[bool, str]:
        if gemmi.cif.is_null(raw):
            return False, raw
        # Our line ends are line feeds.
        return True, gemmi.cif.as_string(raw).replace("\r\n", "\n")

    def items(block: Any, keeps_loops: bool) -> list[object]:
        found: list[object] = []
        for item in block:
            if item.frame is not None:
                found.append((item.frame.name, items(item.frame, True)))
            elif item.pair is not None:
                found.append((item.pair[0], cell(item.pair[1])))
            else:
                tags, cells = item.loop.tags, [*map(cell, item.loop.values)]
                is_mmcif = not keeps_loops and all("." in tag for tag in tags)
                # In mmCIF, a loop of one row is the same as pairs.
                are_pairs = is_mmcif and item.loop.length() == 1
                found += zip(tags, cells, strict=True) if are_pairs else [(tags, cells)]
        return found

    return [(block.name, items(block, False)) for block in gemmi.cif.read(path)]


def by_pynmrstar(path: str) -> object:
    entry = pynmrstar.Entry.from_file(path)
    frames = [
        (frame.name, frame.tag_prefix, frame.tags)
        + tuple((loop.category, loop.tags, loop.data) for loop in frame.loops)
        for frame in entry
    ]
    return entry.entry_id, frames


def by_starfile(path: str) -> object:
    def described(block: Any) -> object:
        if not hasattr(block, "dtypes"):
            return repr(block)
        return [*map(str, block.dtypes)], block.to_csv()

    blocks = starfile.read(path, always_dict=True)
    return [(name, described(block)) for name, block in blocks.items()]


PROGRAMS: dict[str, tuple[Callable[[str], object], tuple[str, ...]]] = {
    "gemmi": (by_gemmi, ("",)),
    "PyNMRSTAR": (by_pynmrstar, (".nef", ".str")),
    "starfile": (by_starfile, (".star",)),
}


def attempt(read: Callable[[str], object], path: str) -> object:
    try:
        return read(path)
    except Exception as error:  # noqa: BLE001 - any failure of the program is the result
        return error


def main(paths: list[str]) -> None:
    logging.disable()
    answer = {}
    for program, (read, endings) in PROGRAMS.items():
        count, faults = 0, []
        for original, ours in zip(paths[::2], paths[1::2], strict=True):
            if not ours.endswith(endings):
                continue
            if isinstance(expected := attempt(read, original), Exception):
                continue
            count += 1
            if (found := attempt(read, ours)) != expected:
                how = repr(found) if isinstance(found, Exception) else "it differs"
                faults.append(f"{original}: {how}")
        answer[program] = {"read": count, "faults": faults}
    print(json.dumps(answer))


if __name__ == "__main__":
    main(sys.argv[1:])
