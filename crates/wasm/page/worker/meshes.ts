// A scene that is too large for X_ITE, as three plain shapes.

import { type Mesh, readMeshes, type ReadOptions } from "../../package/index.js";
import { boundsOf, type Drawing, type Shape, type Triple } from "./drawing.js";

export async function drawMeshes(file: File, options: ReadOptions): Promise<Drawing> {
  const meshes = await readMeshes(file, options);
  const { centre, radius } = boundsOf(meshes.map((mesh) => mesh.exactPositions ?? mesh.positions));
  const kindOf = (mesh: Mesh) => (mesh.triangles.length > 0 ? "triangles" : mesh.lines.length > 0 ? "lines" : "points");
  const kinds = [...new Set(meshes.map(kindOf))];
  const shapes = kinds.map((kind) => merged(kind, meshes.filter((mesh) => kindOf(mesh) === kind), centre));
  const caption = "A large scene shows its meshes alone, without textures, text or prototypes.";
  return { centre: [0, 0, 0], radius, up: "y", caption, shapes };
}

/** The points are counted from the `centre`, where single precision is enough. */
function merged(kind: Shape["kind"], meshes: Mesh[], centre: Triple): Shape {
  const indicesOf = (mesh: Mesh) => (kind === "lines" ? mesh.lines : mesh.triangles);
  const length = meshes.reduce((sum, mesh) => sum + mesh.positions.length, 0);
  const [positions, colors] = [new Float32Array(length), new Uint8Array(length)];
  const indices = new Uint32Array(meshes.reduce((sum, mesh) => sum + indicesOf(mesh).length, 0));
  let [start, filled] = [0, 0];
  for (const mesh of meshes) {
    const [points, plain] = [mesh.exactPositions ?? mesh.positions, plainColor(mesh)];
    for (let at = 0; at < points.length; at++) {
      const channel = at % 3;
      const linear = mesh.colors ? mesh.colors[((at - channel) / 3) * mesh.colorSize + channel] : plain[channel];
      positions[start + at] = points[at] - centre[channel];
      colors[start + at] = 255 * Math.min(linear, 1) ** (1 / 2.2);
    }
    for (const index of indicesOf(mesh)) indices[filled++] = start / 3 + index;
    start += points.length;
  }
  return { kind, positions, colors, indices: kind === "points" ? undefined : indices };
}

/** Black is what lines are when an exporter has given them no colour. */
function plainColor({ color, emissive }: Mesh): number[] {
  const sum = color.map((own, channel) => own + emissive[channel]);
  return sum.some((channel) => channel > 0) ? sum : [0.6, 0.6, 0.6];
}
