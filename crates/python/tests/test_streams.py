"""File objects and pipes: which thread calls them, what they may answer, and Ctrl-C."""

import io
import os
import signal
import sqlite3
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from conftest import HELIX

import deltapack

COUNT = 30_000
MANY = b"".join(b"data_%d _a.b %d\n# %s\n" % (n, n, b"-" * 120) for n in range(COUNT))


@pytest.fixture(autouse=True)
def ctrl_c_raises():
    # A shell starts background jobs with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)


class Interrupted(io.BytesIO):
    """Ctrl-C comes during the read that reaches the byte `at`."""

    def __init__(self, data, at):
        super().__init__(data)
        self.at = at

    def read(self, size):
        chunk = super().read(size)
        if self.at is not None and self.tell() >= self.at:
            self.at = None
            os.kill(os.getpid(), signal.SIGINT)
        return chunk


@pytest.mark.parametrize("at", [len(MANY) // 2, len(MANY)])
def test_ctrl_c_ends_the_conversion_of_a_file_object(at):
    Path("out.bcif.gz").write_bytes(b"old")
    source = Interrupted(MANY, at)
    with pytest.raises(KeyboardInterrupt):
        deltapack.convert(source, "out.bcif.gz", threads=4)
    assert source.tell() < at + (1 << 20)
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"out.bcif.gz": b"old"}


def test_ctrl_c_after_the_last_block_keeps_the_old_file():
    def blocks():
        yield from deltapack.cif.blocks(HELIX)
        signal.raise_signal(signal.SIGINT)

    Path("out.bcif").write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt):
        deltapack.cif.write("out.bcif", blocks())
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"out.bcif": b"old"}


def test_objects_of_one_thread_are_only_used_on_it():
    db = sqlite3.connect(":memory:")
    db.execute("CREATE TABLE t (data)")
    db.execute("INSERT INTO t VALUES (?), (zeroblob(?))", [MANY, len(MANY)])

    def blob(row=1):
        return db.blobopen("t", "data", row)

    def blocks():
        for block in deltapack.cif.blocks(blob(), threads=4):
            db.execute("SELECT 1")
            yield block

    assert deltapack.check(blob(), threads=4) == deltapack.check(MANY)
    assert len(deltapack.cif.read(blob(), threads=4)) == COUNT
    deltapack.cif.write(target := blob(2), blocks(), to="cif.gz", threads=4)
    written = target.tell()
    assert deltapack.diff(blob(2).read(written), blob(), threads=4) == []


def test_a_full_non_blocking_pipe_is_an_error():
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    os.set_blocking(writing, False)
    with io.FileIO(reading) as source, io.FileIO(writing, "w") as target:
        with pytest.raises(BlockingIOError):
            deltapack.check(source)
        with pytest.raises(BlockingIOError):
            deltapack.convert(MANY, target, to="cif")


@pytest.mark.parametrize(
    "call",
    [
        "deltapack.check('pipe')",
        "deltapack.cif.read('pipe')",
        "list(deltapack.cif.blocks('pipe'))",
        "deltapack.convert_many('pipe', 'out', to='cif')",
        "deltapack.convert('many.cif', 'pipe', to='cif')",
        "deltapack.cif.write('pipe', deltapack.cif.blocks('many.cif'), to='cif')",
        "deltapack.convert('many.cif', f'/dev/fd/{os.pipe()[1]}', to='cif')",
    ],
)
@pytest.mark.parametrize("other_end", ["pass", "os.open('pipe', os.O_RDWR)"])
def test_ctrl_c_ends_the_wait_for_a_pipe(call, other_end):
    os.mkfifo("pipe")
    Path("many.cif").write_bytes(MANY)
    script = f"""if True:
        import deltapack.cif, os, signal, threading
        {other_end}
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            {call}
        except KeyboardInterrupt:
            print("interrupted")
    """
    printed = subprocess.check_output([sys.executable, "-c", script], text=True, timeout=60)
    assert printed == "interrupted\n"


def test_a_named_pipe_carries_all_whichever_end_comes_first():
    os.mkfifo("pipe")
    calls = [
        lambda: deltapack.convert(MANY, "pipe", to="cif"),
        lambda: deltapack.convert("pipe", "copy.cif"),
    ]
    for first, second in [calls, calls[::-1]]:
        (timer := threading.Timer(0.1, second)).start()
        first()
        timer.join()
        assert deltapack.diff("copy.cif", MANY) == []
        os.remove("copy.cif")


@pytest.mark.parametrize("folder", ["/dev/fd", "/proc/self/fd"])
def test_a_descriptor_is_a_target_by_its_name(folder):
    deltapack.convert(HELIX, expected := io.BytesIO(), to="bcif")
    with open("out", "wb", buffering=0) as file:
        file.write(b"before")
        deltapack.convert(HELIX, f"{folder}/{file.fileno()}", to="bcif")
        file.write(b"after")
    assert Path("out").read_bytes() == b"before" + expected.getvalue() + b"after"
