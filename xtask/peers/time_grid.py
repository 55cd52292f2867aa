"""Times dense grids beside NumPy's own compressed files, on one thread.

Usage: time_grid.py RUNS FOLDER
Prints JSON: for each grid, the least CPU seconds of each task, the bytes of both files, and the
peak memory of our tasks, the grid's own included, over that of the grid.
"""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from deltapack import voxels
from numpy.typing import NDArray

GRIDS = [(256, "uint8"), (256, "uint32"), (512, "uint32")]
REGION_SIDE = 24


def labels(side: int, dtype: str) -> NDArray[Any]:
    """Regions with curved faces, of the same size at any `side`. A third of them have a label."""
    grid = np.zeros((side,) * 3, dtype)
    count = side // REGION_SIDE + 3
    random = np.random.default_rng(1)
    table = random.integers(1, min(np.iinfo(dtype).max, 100_000), (count,) * 3)
    table *= random.random(table.shape) < 1 / 3
    y, z = np.ogrid[:side, :side]

    def region(along: Any, first: Any, second: Any) -> Any:
        bend = 7 * np.sin(first / 13) + 5 * np.cos(second / 9 + first / 31)
        return ((along + bend) // REGION_SIDE).astype(int) + 1

    for x in range(side):
        grid[x] = table[region(x, y, z), region(y, z, x), region(z, x, y)]
    return grid


def load(path: Path) -> Any:
    with np.load(path) as file:
        return file["grid"]


def resident_bytes(key: str) -> int:
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(it.split()[1]) << 10 for it in lines if it.startswith(key))


def print_growth(task: str, path: Path) -> None:
    """Runs in a process of its own, whose allocator has nothing to spare."""
    before = resident_bytes("VmRSS")
    if task == "write":
        voxels.write_grid(path, np.load(path.with_suffix(".npy")), threads=1)
    else:
        voxels.read_grid(path, threads=1)
    print(resident_bytes("VmHWM") - before)


def tasks(grid: NDArray[Any], ours: Path) -> dict[str, Callable[[], object]]:
    theirs = ours.with_suffix(".npz")
    return {
        "write": lambda: voxels.write_grid(ours, grid, threads=1),
        "numpy/write": lambda: np.savez_compressed(theirs, grid=grid),
        "read": lambda: voxels.read_grid(ours, threads=1),
        "numpy/read": lambda: load(theirs),
    }


def seconds(task: Callable[[], object]) -> float:
    start = time.process_time()
    task()
    return time.process_time() - start


def sizes(grid: NDArray[Any], ours: Path) -> dict[str, float]:
    back = voxels.read_grid(ours)
    if back.dtype != grid.dtype or not np.array_equal(back, grid):
        raise SystemExit("the grid does not come back the same")
    found: dict[str, float] = {
        "bytes": ours.stat().st_size,
        "numpy/bytes": ours.with_suffix(".npz").stat().st_size,
    }
    np.save(ours.with_suffix(".npy"), grid)
    for name in ("write", "read"):
        growth = subprocess.check_output([sys.executable, __file__, name, ours])
        found[f"memory/{name}"] = int(growth) / grid.nbytes
    return found


def main(runs: int, folder: Path) -> None:
    grids = {f"{side} {dtype}": labels(side, dtype) for side, dtype in GRIDS}
    found: dict[str, dict[str, float]] = {key: {} for key in grids}
    # In turns, so that a slow moment of the machine falls on no one program or size.
    for _ in range(runs):
        for key, grid in grids.items():
            for name, task in tasks(grid, folder / f"{key}.flvc").items():
                # A virtual machine hands idle memory back to its host, and getting it again
                # costs more than the task. The second time, the memory has just been in use.
                took = min(seconds(task), seconds(task))
                found[key][name] = min(found[key].get(name, took), took)
    for key, grid in grids.items():
        found[key] |= sizes(grid, folder / f"{key}.flvc")
    print(json.dumps(found))


if __name__ == "__main__":
    if sys.argv[1].isdigit():
        main(int(sys.argv[1]), Path(sys.argv[2]))
    else:
        print_growth(sys.argv[1], Path(sys.argv[2]))
