import type { Bytes, Float32s, Float64s, Uint32s } from "./arrays.js";
import { full } from "./full.js";
import { given } from "./given.js";
import { type Input, withInputs } from "./input.js";
import type { Remarks } from "./module.js";
import type { InputOptions } from "./options.js";

/** Triangles or lines between vertices. With neither, it is a cloud of points. Colours are linear, as in three.js. */
export interface Mesh {
  /** The `DEF` of its shape, its geometry or its nearest named group. It may be empty. */
  name: string;
  /** Three numbers for each vertex, in world space. */
  positions: Float32s;
  /** The same with all their digits, only if single precision visibly moves them, as it does survey coordinates. */
  exactPositions?: Float64s;
  /** Three vertices for each triangle, counter-clockwise from the front. */
  triangles: Uint32s;
  /** Two vertices for each piece of line. */
  lines: Uint32s;
  /** Three numbers for each vertex. Without them, the triangles are to be shaded flat. */
  normals?: Float32s;
  /** `colorSize` numbers for each vertex. */
  colors?: Float32s;
  /** 4 if `colors` have an opacity. */
  colorSize: 3 | 4;
  /** Two numbers for each vertex: its place in the texture. */
  uv?: Float32s;
  /** The material's red, green and blue, which multiply `colors` and the texture. */
  color: [number, number, number];
  /** The light that the material gives off. */
  emissive: [number, number, number];
  opacity: number;
  /** Meshes with the same texture share this object. */
  texture?: Texture;
  /** Whether the backs of the triangles are hidden. */
  solid: boolean;
}

/** A picture as three.js's `DataTexture` takes it. */
export interface Texture {
  /** Red, green and blue in sRGB, and opacity, from the bottom row up. */
  data: Bytes;
  width: number;
  height: number;
  /** Whether it repeats sideways, and upwards. */
  repeats: [boolean, boolean];
}

type Span = [start: number, end: number];
type Arrays = Record<"positions" | "triangles" | "lines" | "normals" | "uv" | "colors" | "material", Span>;

interface Layout {
  meshes: (Arrays & { name: string; solid: boolean; texture?: number })[];
  textures: [...Span, width: number, repeats: [boolean, boolean]][];
}

/** The meshes that an X3D scene shows, in the order of the file. The list also has the `warnings`. */
export async function readMeshes(input: Input, { name, ...rest }: InputOptions = {}): Promise<Mesh[] & Remarks> {
  const settings = given(rest);
  const { facts, bytes } = await withInputs([[input, name]], (file) =>
    full.ask<Layout>((wasm) => wasm.read_meshes(file.name, file.bytes, settings)),
  );
  const copy = (span: Span) => bytes.slice(...span).buffer;
  const floats = (span: Span) => (span[0] < span[1] ? new Float32Array(copy(span)) : undefined);
  const textures = facts.textures.map(([start, end, width, repeats]) => {
    return { data: bytes.slice(start, end), width, height: (end - start) / 4 / width, repeats };
  });
  const meshes = facts.meshes.map((mesh): Mesh => {
    const exact = new Float64Array(copy(mesh.positions));
    const [positions, colors] = [new Float32Array(exact), floats(mesh.colors)];
    const [red, green, blue, r, g, b, opacity] = new Float32Array(copy(mesh.material));
    return {
      name: mesh.name,
      positions,
      exactPositions: hasMoved(exact, positions) ? exact : undefined,
      triangles: new Uint32Array(copy(mesh.triangles)),
      lines: new Uint32Array(copy(mesh.lines)),
      normals: floats(mesh.normals),
      colors,
      colorSize: (colors?.length ?? 0) > positions.length ? 4 : 3,
      uv: floats(mesh.uv),
      color: [red, green, blue],
      emissive: [r, g, b],
      opacity,
      texture: mesh.texture === undefined ? undefined : textures[mesh.texture],
      solid: mesh.solid,
    };
  });
  const moved = meshes.filter((mesh) => mesh.exactPositions).length;
  const warning = `single precision visibly moves ${moved} of the meshes; they also have exactPositions`;
  return Object.assign(meshes, { warnings: moved > 0 ? [...facts.warnings, warning] : facts.warnings, notes: facts.notes });
}

/** Whether a number has moved by a thousandth of the mesh's size. */
function hasMoved(exact: Float64Array, rounded: Float32Array): boolean {
  let [size, moved] = [0, 0];
  for (let at = 0; at < exact.length; at++) {
    size = Math.max(size, Math.abs(exact[at] - exact[at % 3]));
    moved = Math.max(moved, Math.abs(exact[at] - rounded[at]));
  }
  return moved > (size || 1) / 1000;
}
