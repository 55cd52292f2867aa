"""Times gemmi reading CIF files.

Usage: time_gemmi.py RUNS FILE...
Prints the least seconds that reading all the files took. Freeing them is not timed.
"""

import sys
import time

import gemmi


def read(path: str) -> float:
    start = time.perf_counter()
    document = gemmi.cif.read(path)
    seconds = time.perf_counter() - start
    if len(document) == 0:
        raise SystemExit(f"{path}: no blocks were read")
    return seconds


if __name__ == "__main__":
    runs, *paths = sys.argv[1:]
    print(min(sum(map(read, paths)) for _ in range(int(runs))))
