"""Times a scan of an archive beside gemmi, and measures its memory. For Linux.

Usage: time_scan.py RUNS FOLDER
FOLDER holds NAME.cif.gz and NAME.bcif.gz of each entry. Prints JSON: the least seconds of each task
on 10 copies of the entries, and peaks in bytes on 10 and on 100 copies.
"""

import json
import os
import subprocess
import sys
import tarfile
import time
from collections.abc import Callable
from pathlib import Path

import deltapack
import duckdb
import gemmi
import polars
import pyarrow

COLUMNS = ["label_atom_id", "label_comp_id", "label_asym_id", "label_seq_id"]
COLUMNS += ["Cartn_x", "Cartn_y", "Cartn_z", "B_iso_or_equiv"]
COPIES = 10
CORES = sorted(os.sched_getaffinity(0))


def scan(archive: Path, threads: int) -> deltapack.cif.Scan:
    return deltapack.cif.scan(archive, "atom_site", COLUMNS, threads=threads)


def pack(folder: Path, copies: int) -> Path:
    path = folder / f"{copies}.tar"
    with tarfile.open(path, "w") as archive:
        for copy in range(copies):
            for entry in sorted(folder.glob("*.bcif.gz")):
                archive.add(entry, f"{copy}/{entry.name}")
    return path


def read_by_gemmi(texts: list[Path]) -> None:
    for text in texts:
        gemmi.cif.read(str(text))


def check(archive: Path, texts: list[Path]) -> None:
    """Every cell that reaches polars must be gemmi's."""
    frame = polars.DataFrame(scan(archive, 2))
    blocks = [gemmi.cif.read(str(text)).sole_block() for text in texts]
    tables = [block.get_mmcif_category("_atom_site.") for block in blocks]
    for name in COLUMNS:
        cells = [cell or None for table in tables for cell in table[name]]
        if not frame[name].equals(polars.Series(cells).cast(frame[name].dtype)):
            raise SystemExit(f"{archive}: {name} differs")


def seconds(cores: int, task: Callable[[], object]) -> float:
    """All threads of the process, those of polars too, get only so many cores."""
    for thread in os.listdir("/proc/self/task"):
        try:
            os.sched_setaffinity(int(thread), CORES[:cores])
        except ProcessLookupError:
            continue
    start = time.perf_counter()
    task()
    return time.perf_counter() - start


def status(key: str) -> int:
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) << 10 for line in lines if line.startswith(key))


def growth(task: str, archive: Path) -> int:
    """What streaming adds to the peak of this process."""
    atoms = scan(archive, 2)
    database = duckdb.connect()
    before = status("VmRSS")
    if task == "duckdb":
        database.register("atoms", atoms)
        database.execute("COPY atoms TO $1", [str(archive.with_suffix(".parquet"))])
    else:
        for _ in pyarrow.RecordBatchReader.from_stream(atoms):
            # A reader that is slower than the scan makes it hold the most.
            time.sleep(0.001)
    return status("VmHWM") - before


def main(runs: int, folder: Path) -> None:
    texts = sorted(folder.glob("*.cif.gz")) * COPIES
    archives = {"small": pack(folder, COPIES), "large": pack(folder, 10 * COPIES)}
    archive = archives["small"]
    answer: dict[str, float] = {}
    for size, path in archives.items():
        for task in ("duckdb", "alone"):
            command = [sys.executable, __file__, task, str(path)]
            answer[f"{task}/{size}"] = int(subprocess.check_output(command))
    check(archive, texts)
    tasks: dict[str, tuple[int, Callable[[], object]]] = {
        "gemmi": (1, lambda: read_by_gemmi(texts)),
        "one": (1, lambda: polars.DataFrame(scan(archive, 1))),
        "two": (2, lambda: polars.DataFrame(scan(archive, 2))),
    }
    # In turns, so that a slow moment of the machine does not fall on one program.
    for _ in range(runs):
        for name, timed in tasks.items():
            answer[name] = min(answer.get(name, float("inf")), seconds(*timed))
    print(json.dumps(answer))


if __name__ == "__main__":
    if sys.argv[1].isdigit():
        main(int(sys.argv[1]), Path(sys.argv[2]))
    else:
        print(growth(sys.argv[1], Path(sys.argv[2])))
