"""Threads, forks, signals, the command, and a cluster."""

import multiprocessing
import os
import signal
import subprocess
import sys
import tarfile
import threading
import time
from pathlib import Path

import polars as pl
import pytest
from conftest import HELIX, ROOT
from distributed import LocalCluster

import deltapack

COMMAND = Path(sys.executable).with_name("deltapack")
# Long enough for several threads to share its rows.
LARGE = b"data_A loop_ _a.b _a.c\n" + b"1.5 x\n" * 1_000_000


def total(_):
    return deltapack.cif.read(LARGE, threads=2).block["a"]["b"].to_numpy().sum()


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_has_threads_of_its_own():
    assert total(None) == 1_500_000
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(total, range(2)).get(timeout=60) == [1_500_000] * 2


def test_other_threads_run_during_work():
    # The reader waits in Rust for bytes that only another Python thread can send.
    os.mkfifo("pipe")
    script = """if True:
        import deltapack, pathlib, threading, time
        def feed():
            time.sleep(0.2)
            pathlib.Path("pipe").write_text("data_A _a.b 1")
        threading.Thread(target=feed).start()
        print(deltapack.check("pipe"))
    """
    assert "1 cell" in subprocess.check_output(
        [sys.executable, "-c", script], text=True, timeout=60
    )


def test_threads_share_a_file():
    column, sums = deltapack.cif.read(LARGE).block["a"]["b"], []
    threads = [
        threading.Thread(target=lambda: sums.append(column.to_numpy().sum())) for _ in range(4)
    ]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    assert sums == [1_500_000] * 4


@pytest.mark.parametrize(
    "command",
    [
        [
            sys.executable,
            "-c",
            "import deltapack; deltapack.convert_many('in', 'out', to='cif.gz')",
        ],
        [COMMAND, "convert", "in", "--out-dir", "out", "--to", "cif.gz"],
    ],
)
def test_ctrl_c_ends_a_batch_and_leaves_only_whole_files(command):
    count = 2000
    Path("in").mkdir()
    Path("large.cif").write_bytes(LARGE)
    for number in range(count):
        Path(f"in/{number}.cif").symlink_to("../large.cif")
    # A shell starts background jobs with the signal ignored, and a child would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(command) as process:
        wait_for(lambda: any(Path("out").glob("*.gz")))
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
    outputs = list(Path("out").iterdir())
    assert len(outputs) < count / 10
    assert all(deltapack.diff(path, LARGE) == [] for path in outputs)


def test_writing_leaves_the_hosts_signals_alone():
    caught = []
    previous = signal.signal(signal.SIGUSR1, lambda *_: caught.append(True))
    deltapack.convert(HELIX, "a.bcif")
    signal.raise_signal(signal.SIGUSR1)
    signal.signal(signal.SIGUSR1, previous)
    assert caught == [True]


def test_the_command_has_its_streams_and_exit_statuses():
    def run(*args, **more):
        return subprocess.run([COMMAND, *args], capture_output=True, check=False, **more)

    packed = run("convert", "-", "-", "--to", "bcif", input=HELIX.read_bytes()).stdout
    assert run("diff", "-", HELIX, input=packed).returncode == 0
    assert run("diff", "-", HELIX, input=b"data_A").returncode == 1
    assert run("check", "absent").returncode == 2
    assert run("--version").stdout.split() == [b"deltapack", deltapack.__version__.encode()]


def test_importing_loads_no_other_library():
    script = "import deltapack, sys; assert 'numpy' not in sys.modules; deltapack.cif; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"pandas", "pyarrow", "biotite"} & set(loaded)


def test_the_dask_example_on_two_workers():
    shards = [f"shard-{number}.tar" for number in range(4)]
    for shard in shards:
        with tarfile.open(shard, "w") as archive:
            for name in ["a.cif", "b.cif"]:
                archive.add(HELIX, name)
    example = ROOT / "crates/python/examples/dask_shards.py"
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        command = [sys.executable, example, cluster.scheduler_address, "out", *shards]
        assert subprocess.check_output(command, text=True, timeout=120) == "4 shards written\n"
        Path("out/shard-2.parquet").unlink()
        assert subprocess.check_output(command, text=True, timeout=120) == "1 shards written\n"
    atoms = pl.read_parquet("out/*.parquet")
    x = deltapack.cif.read(HELIX).block["atom_site"]["Cartn_x"].to_list()
    assert atoms["Cartn_x"].to_list() == x * 8
    assert atoms["source"].n_unique() == 8
