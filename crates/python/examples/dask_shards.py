"""Convert the shards of an archive on a Dask cluster.

Usage: dask_shards.py SCHEDULER OUT_DIR SHARD.tar...

Every worker must see the shards and OUT_DIR under the same paths. Run it again to go on after
a stop: what is there already is left alone.
"""

import sys
from collections.abc import Iterable
from pathlib import Path

from distributed import Client

import deltapack


def convert_shard(shard: Path, out_dir: Path) -> deltapack.Batch:
    # Dask runs a task on each core already.
    return deltapack.convert_many(
        shard,
        out_dir / shard.name.partition(".tar")[0],
        to="bcif.gz",
        skip_existing=True,
        threads=1,
    )


def convert_shards(client: Client, shards: Iterable[Path], out_dir: Path) -> list[deltapack.Batch]:
    paths = [shard.absolute() for shard in shards]
    tasks = client.map(convert_shard, paths, out_dir=out_dir.absolute(), pure=False)
    batches: list[deltapack.Batch] = client.gather(tasks)
    return batches


if __name__ == "__main__":
    scheduler, out_dir, *shards = sys.argv[1:]
    with Client(scheduler) as client:
        batches = convert_shards(client, map(Path, shards), Path(out_dir))
    errors = [error for batch in batches for error in batch.failed.values()]
    print(f"{sum(len(batch.written) for batch in batches)} converted, {len(errors)} failed")
    sys.exit("\n".join(map(str, errors)) or None)
