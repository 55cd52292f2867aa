import type { Bytes } from "./arrays.js";
import { full } from "./full.js";
import { given } from "./given.js";
import { type Input, withInputs } from "./input.js";
import type { Remarks } from "./module.js";
import type { ConvertOptions, DiffOptions, InspectOptions, ReadOptions } from "./options.js";

export interface Converted extends Remarks {
  bytes: Bytes;
  /** The input's name, with the target's extension. */
  name: string;
}

export interface Checked extends Remarks {
  /** The content in a few words, such as "1002 voxels". */
  summary: string;
}

export interface Compared extends Remarks {
  /** A line for each of the first differences, so none if there is none. */
  differences: string[];
}

/** Besides these keys, it has the others of `deltapack inspect --json`. */
export interface Report extends Remarks {
  file: string;
  format: string;
  family: "cif" | "x3d" | "voxel";
  gzipped: boolean;
  /** The input's size. */
  bytes: number;
  /** The formats that it converts to. Each can also be gzipped, with `.gz` after it. */
  targets: string[];
  /** The report as the command prints it. */
  lines: string[];
  /** A PNG of a voxel model, if one was asked for. */
  preview?: Bytes;
  [key: string]: unknown;
}

/** Converts a file. Nothing is lost unless an option allows it. */
export async function convert(input: Input, options: ConvertOptions): Promise<Converted> {
  const { name, ...rest } = { ...options };
  const settings = given(rest);
  const { facts, bytes } = await withInputs([[input, name]], (file) =>
    full.ask<{ name: string }>((wasm) => wasm.convert(file.name, file.bytes, settings)),
  );
  return { ...facts, bytes };
}

/** Decodes every value, and throws if one is broken. */
export async function check(input: Input, { name, ...rest }: ReadOptions = {}): Promise<Checked> {
  const settings = given(rest);
  return withInputs([[input, name]], (file) => full.ask<Checked>((wasm) => wasm.check(file.name, file.bytes, settings)).facts);
}

/** Describes a file's structure, its encodings, and where its bytes go. */
export async function inspect(input: Input, { name, preview, ...rest }: InspectOptions = {}): Promise<Report> {
  const settings = given(rest);
  const { facts, bytes } = await withInputs([[input, name]], (file) =>
    full.ask<Report>((wasm) => wasm.inspect(file.name, file.bytes, settings, Boolean(preview))),
  );
  return bytes.length > 0 ? { ...facts, preview: bytes } : facts;
}

/** Compares the content of two files of one family, such as `.cif` and `.bcif`. */
export async function diff(a: Input, b: Input, { names, ...rest }: DiffOptions = {}): Promise<Compared> {
  const settings = given(rest);
  return withInputs([[a, names?.[0]], [b, names?.[1]]], (first, second) =>
    full.ask<Compared>((wasm) => wasm.diff(first.name, first.bytes, second.name, second.bytes, settings)).facts,
  );
}
