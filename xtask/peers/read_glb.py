"""Loads .glb files in trimesh.

Usage: read_glb.py FILE...
Writes FILE.trimesh.json: the measures of each mesh in world space, as x_ite.mjs gives them.
"""

import json
import struct
import sys
from pathlib import Path
from typing import Any

import numpy as np
import trimesh

INDEX_TYPES = {5123: "<u2", 5125: "<u4"}


def chunks(glb: bytes) -> tuple[Any, bytes]:
    (text_len,) = struct.unpack_from("<I", glb, 12)
    return json.loads(glb[20 : 20 + text_len]), glb[28 + text_len :]


def line_ends(gltf: Any, data: bytes, mesh: Any) -> Any:
    """trimesh ignores the indices of lines, and joins their vertices in turn."""
    accessor = gltf["accessors"][mesh["primitives"][0]["indices"]]
    offset = gltf["bufferViews"][accessor["bufferView"]]["byteOffset"]
    dtype = INDEX_TYPES[accessor["componentType"]]
    return np.frombuffer(data, dtype, accessor["count"], offset).reshape(-1, 2)


def measure(path: Path) -> list[dict[str, Any]]:
    scene = trimesh.load_scene(path)
    gltf, data = chunks(path.read_bytes())
    meshes = dict(zip(scene.geometry, gltf["meshes"], strict=True))
    measures = []
    for node in scene.graph.nodes_geometry:
        matrix, name = scene.graph[node]
        geometry = scene.geometry[name]
        points = trimesh.transform_points(geometry.vertices, matrix)
        found = {"min": points.min(axis=0).tolist(), "max": points.max(axis=0).tolist()}
        if isinstance(geometry, trimesh.Trimesh):
            found["area"] = trimesh.triangles.area(points[geometry.faces]).sum()
        elif isinstance(geometry, trimesh.PointCloud):
            found["points"] = len(points)
        else:
            ends = points[line_ends(gltf, data, meshes[name])]
            found["length"] = np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1).sum()
        measures.append(found)
    return measures


def main() -> None:
    for name in sys.argv[1:]:
        Path(f"{name}.trimesh.json").write_text(json.dumps(measure(Path(name))))


if __name__ == "__main__":
    main()
