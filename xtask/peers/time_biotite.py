"""Prints the least seconds that biotite takes to read a BinaryCIF file and decode every column.

usage: time_biotite.py RUNS FILE
"""

import sys
import timeit

from biotite.structure.io.pdbx import BinaryCIFFile


def decode_all(path: str) -> int:
    return sum(
        len(column.data.array)
        for block in BinaryCIFFile.read(path).values()
        for category in block.values()
        for column in category.values()
    )


if __name__ == "__main__":
    runs, file = int(sys.argv[1]), sys.argv[2]
    print(min(timeit.repeat(lambda: decode_all(file), number=1, repeat=runs)))
