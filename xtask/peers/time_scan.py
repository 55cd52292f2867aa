"""Times a scan of an archive beside gemmi, and measures its memory. For Linux.

Usage: time_scan.py RUNS FOLDER
FOLDER holds NAME.cif.gz and NAME.bcif.gz of each entry. Prints JSON: the least seconds of each task
on 10 copies of the entries, and peaks in bytes on 1, 10 and 100 times as many.
"""

import json
import os
import re
import resource
import subprocess
import sys
import tarfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import deltapack
import duckdb
import gemmi
import polars

COLUMNS = ["label_atom_id", "label_comp_id", "label_asym_id", "label_seq_id"]
COLUMNS += ["Cartn_x", "Cartn_y", "Cartn_z", "B_iso_or_equiv"]
COPIES = 10
QUERIES = {
    "parquet": "COPY atoms TO 'atoms.parquet'",
    "least": "SELECT min(COLUMNS(*)) FROM atoms",
}
CORES = sorted(os.sched_getaffinity(0))


def scan(archive: Path | list[Path], threads: int) -> deltapack.cif.Scan:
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


def our_buffers() -> int:
    """The bytes of the batches that are alive. Only they ask for huge pages."""
    maps = Path("/proc/self/smaps").read_text()
    sizes = re.findall(
        r"^Rss: +(\d+).*?^VmFlags:([^\n]*)", maps, re.MULTILINE | re.DOTALL
    )
    return sum(int(size) << 10 for size, flags in sizes if " hg" in flags)


def peaks(query: str, archives: list[Path]) -> dict[str, int]:
    """The most that our batches take while DuckDB runs `query`, and the growth of the process."""
    database = duckdb.connect()
    database.register("atoms", scan(archives, 2))
    before = batches = our_buffers()
    process = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(database.execute, query)
        while not running.done():
            batches = max(batches, our_buffers())
            time.sleep(0.002)
        running.result()
    process = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - process
    return {"batches": batches - before, "process": process << 10}


def main(runs: int, folder: Path) -> None:
    texts = sorted(folder.glob("*.cif.gz")) * COPIES
    archive, large = pack(folder, COPIES), pack(folder, 10 * COPIES)
    answer: dict[str, float] = {}
    for times, archives in {1: [archive], 10: [large], 100: [large] * 10}.items():
        for name, query in QUERIES.items():
            command = [sys.executable, __file__, query, *map(str, archives)]
            found = json.loads(subprocess.check_output(command, cwd=folder))
            answer |= {f"{name}/{key}/{times}": it for key, it in found.items()}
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
        main(int(sys.argv[1]), Path(sys.argv[2]).absolute())
    else:
        print(json.dumps(peaks(sys.argv[1], [*map(Path, sys.argv[2:])])))
