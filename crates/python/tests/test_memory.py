"""What results cost while they are kept."""

import gzip
import subprocess
import sys

import pytest

# A process of its own starts with a heap that no other test has used.
KEEP = """
import os, sys
import deltapack

def resident():
    with open("/proc/self/statm") as counts:
        return int(counts.read().split()[1]) * os.sysconf("SC_PAGESIZE")

data = sys.stdin.buffer.read()
first = {call}
before = resident()
kept = [{call} for _ in range(1000)]
print(resident() - before)
"""
CIF = b"data_A _entry.id A loop_ _a.b _a.c 1.5 x 2.5 y"
X3D = b'<X3D><Scene><Transform translation="1 2 3"/></Scene></X3D>'
CSV = b"x,y,z\n1,2,3\n"


def growth(call: str, data: bytes) -> int:
    command = [sys.executable, "-c", KEEP.format(call=call)]
    return int(subprocess.check_output(command, input=data))


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(
    ("call", "data"),
    [
        ("deltapack.cif.read(data)", CIF),
        ("list(deltapack.cif.blocks(data))", CIF),
        ("deltapack.x3d.read(data)", X3D),
        ("deltapack.voxels.read(data, from_='csv')", CSV),
    ],
    ids=["cif", "blocks", "x3d", "voxels"],
)
def test_results_from_gzip_are_as_small_as_from_plain(call: str, data: bytes) -> None:
    assert growth(call, gzip.compress(data)) < growth(call, data) * 3 // 2 + (2 << 20)
