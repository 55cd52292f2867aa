"""VTK's X3D exporter and the system's zlib, timed inside this process.

Usage: vtk_x3d.py TRIANGLES RUNS OUT.x3db OUT.x3d
Exports a torus with normals in both encodings, and prints the fastest times as JSON.
"""

import json
import math
import re
import sys
import time
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import vtk

# The first two bytes of a zlib stream, at each of the four classes of level.
ZLIB_HEADER = re.compile(rb"\x78[\x01\x5e\x9c\xda]")


def torus(triangles: int) -> Any:
    """A render window, never shown, with a torus of at least this many triangles."""
    source = vtk.vtkParametricFunctionSource()
    source.SetParametricFunction(vtk.vtkParametricTorus())
    side = math.ceil(math.sqrt(triangles / 2))
    source.SetUResolution(side)
    source.SetVResolution(side)
    source.Update()
    mapper = vtk.vtkPolyDataMapper()
    mapper.SetInputData(source.GetOutput())
    actor = vtk.vtkActor()
    actor.SetMapper(mapper)
    renderer = vtk.vtkRenderer()
    renderer.AddActor(actor)
    window = vtk.vtkRenderWindow()
    window.AddRenderer(renderer)
    return window


def fastest(runs: int, work: Callable[[], object], output: Path | None = None) -> float:
    """The least time of `runs` runs. Each starts without its output."""
    times = []
    for _ in range(runs):
        if output:
            output.unlink(missing_ok=True)
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def export(window: Any, path: Path, runs: int) -> float:
    exporter = vtk.vtkX3DExporter()
    exporter.SetRenderWindow(window)
    exporter.SetFileName(str(path))
    exporter.SetBinary(path.suffix == ".x3db")
    return fastest(runs, exporter.Write, path)


def zlib_streams(data: bytes) -> list[tuple[bytes, int]]:
    """Each whole zlib stream in `data`, with its inflated length."""
    streams = []
    offset = 0
    while found := ZLIB_HEADER.search(data, offset):
        offset = found.end()
        inflater = zlib.decompressobj()
        try:
            length = len(inflater.decompress(data[found.start() :]))
        except zlib.error:
            continue
        if inflater.eof:
            offset = len(data) - len(inflater.unused_data)
            streams.append((data[found.start() : offset], length))
    return streams


def inflate(streams: list[tuple[bytes, int]]) -> None:
    for stream, length in streams:
        zlib.decompress(stream, bufsize=length)


def main() -> None:
    triangles, runs = map(int, sys.argv[1:3])
    binary, xml = map(Path, sys.argv[3:5])
    vtk.vtkObject.GlobalWarningDisplayOff()
    window = torus(triangles)
    times = {"binary": export(window, binary, runs), "xml": export(window, xml, runs)}
    streams = zlib_streams(binary.read_bytes())
    if not streams:
        sys.exit(f"{binary} has no zlib stream")
    times["inflate"] = fastest(runs, lambda: inflate(streams))
    versions = {
        "vtk": vtk.vtkVersion.GetVTKVersion(),
        "zlib": zlib.ZLIB_RUNTIME_VERSION,
    }
    print(json.dumps({"seconds": times, "versions": versions}))


if __name__ == "__main__":
    main()
