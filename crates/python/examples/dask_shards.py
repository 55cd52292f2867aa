"""Turn the shards of an archive into a Parquet data set of their atoms, on a Dask cluster.

Usage: dask_shards.py SCHEDULER OUT_DIR SHARD.tar...

Every worker must see the shards and OUT_DIR under the same paths. Run it again to go on after
a stop: what is there already is left alone.
"""

import sys
from collections.abc import Iterable
from pathlib import Path

import pyarrow
import pyarrow.parquet
from distributed import Client

import deltapack

# They are named, so that all shards have one schema.
COLUMNS = ["pdbx_PDB_model_num", "label_asym_id", "label_seq_id", "label_comp_id", "label_atom_id"]
COLUMNS += ["label_alt_id", "Cartn_x", "Cartn_y", "Cartn_z", "occupancy", "B_iso_or_equiv"]
ROW_GROUP = 1 << 18


def write_shard(shard: Path, target: Path) -> list[str]:
    """Return the error of each file that gave no rows."""
    # Dask runs a task on each core already.
    atoms = deltapack.cif.scan(shard, "atom_site", COLUMNS, threads=1)
    # Readers of a data set skip a name that starts with a dot.
    unfinished = target.with_name(f".{target.name}.part")
    with pyarrow.RecordBatchReader.from_stream(atoms) as batches:
        write_parquet(batches, unfinished)
    if str(shard) in atoms.failed:
        # It is missing or cut short, so the next run has to try it again.
        unfinished.unlink()
    else:
        unfinished.replace(target)
    return [str(error) for error in atoms.failed.values()]


def write_parquet(batches: pyarrow.RecordBatchReader, path: Path) -> None:
    with pyarrow.parquet.ParquetWriter(path, batches.schema, compression="zstd") as writer:
        group, rows = [], 0
        for batch in batches:
            group.append(batch)
            rows += len(batch)
            if rows >= ROW_GROUP:
                writer.write_table(pyarrow.Table.from_batches(group))
                group, rows = [], 0
        writer.write_table(pyarrow.Table.from_batches(group, batches.schema))


def write_shards(client: Client, shards: Iterable[Path], out_dir: Path) -> tuple[int, list[str]]:
    """Return how many shards were written, and the errors."""
    out_dir.mkdir(parents=True, exist_ok=True)
    targets: dict[Path, Path] = {}
    for shard in map(Path.absolute, shards):
        target = out_dir.absolute() / f"{shard.name.partition('.tar')[0]}.parquet"
        if targets.setdefault(target, shard) != shard:
            raise SystemExit(f"{shard} and {targets[target]} would both become {target}")
    missing = [target for target in targets if not target.exists()]
    tasks = client.map(write_shard, [targets[it] for it in missing], missing, pure=False)
    errors = [error for errors in client.gather(tasks) for error in errors]
    return sum(target.exists() for target in missing), errors


if __name__ == "__main__":
    scheduler, out_dir, *shards = sys.argv[1:]
    with Client(scheduler) as client:
        count, errors = write_shards(client, map(Path, shards), Path(out_dir))
    print(f"{count} shards written")
    sys.exit("\n".join(errors) or None)
