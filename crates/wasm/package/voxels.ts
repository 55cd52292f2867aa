import type { Bytes, Int32s } from "./arrays.js";
import { full } from "./full.js";
import { given } from "./given.js";
import { type Input, withInputs } from "./input.js";
import type { Remarks } from "./module.js";
import type { ReadOptions } from "./options.js";

const ARRAYS = {
  bool: Uint8Array,
  i8: Int8Array,
  i16: Int16Array,
  i32: Int32Array,
  i64: BigInt64Array,
  u8: Uint8Array,
  u16: Uint16Array,
  u32: Uint32Array,
  u64: BigUint64Array,
  f32: Float32Array,
  f64: Float64Array,
};

/** The modifier that makes `color` start with red. */
const ALPHA_LAST = 2;

/** The values of an attribute, voxel after voxel. Bools are bytes. */
export type Values = (typeof ARRAYS)[keyof typeof ARRAYS]["prototype"];

/** The voxels of a model, each position once, in no particular order. */
export interface Voxels extends Remarks {
  count: number;
  /** x, y and z of each voxel. */
  positions: Int32s;
  /** `color` is as the file has it, so four channels mostly start with alpha. Use `rgba`. */
  attributes: Record<string, Values>;
  /** How many values each voxel has of each attribute. */
  sizes: Record<string, number>;
  /** Red, green, blue and opacity of each voxel, if the model has colours of 8 bits. */
  rgba?: Bytes;
}

interface Layout {
  count: number;
  attributes: [name: string, type: keyof typeof ARRAYS, size: number, modifiers: number][];
}

/** Reads a model in any voxel format. */
export async function readVoxels(input: Input, { name, ...rest }: Omit<ReadOptions, "block"> = {}): Promise<Voxels> {
  const settings = given(rest);
  const { facts, bytes } = await withInputs([[input, name]], (file) =>
    full.ask<Layout>((wasm) => wasm.read_voxels(file.name, file.bytes, settings)),
  );
  const { count, warnings, notes } = facts;
  let end = 0;
  const next = (bytesEach: number) => bytes.slice(end, (end += count * bytesEach)).buffer;
  const positions = new Int32Array(next(12));
  let rgba: Voxels["rgba"];
  const arrays = facts.attributes.map(([name, type, size, modifiers]): [string, Values] => {
    const buffer = next(size * ARRAYS[type].BYTES_PER_ELEMENT);
    if (name === "color" && type === "u8" && (size === 3 || size === 4)) {
      rgba = asRgba(new Uint8Array(buffer), size, size === 4 && !(modifiers & ALPHA_LAST) ? 1 : 0);
    }
    const Typed: new (buffer: ArrayBuffer) => Values = ARRAYS[type];
    return [name, new Typed(buffer)];
  });
  const sizes = Object.fromEntries(facts.attributes.map(([name, , size]) => [name, size]));
  return { count, positions, attributes: Object.fromEntries(arrays), sizes, rgba, warnings, notes };
}

/** Each of `colors` has `size` channels, and has red at the index `red`. */
function asRgba(colors: Uint8Array, size: number, red: number): Bytes {
  const rgba = new Uint8Array((colors.length / size) * 4).fill(255);
  for (let from = 0, to = 0; from < colors.length; from += size, to += 4) {
    for (let channel = 0; channel < size; channel++) rgba[to + channel] = colors[from + ((red + channel) % 4)];
  }
  return rgba;
}
