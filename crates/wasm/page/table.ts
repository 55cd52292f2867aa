// The formats and the options, which the build writes into the page.

import type { Report } from "../package/index.js";

export type Family = Report["family"];
export type Axis = "x" | "y" | "z";

export interface Format {
  name: string;
  family: Family;
  isWritable: boolean;
  /** The axis that its programs take for up, if they agree. */
  up: Axis | null;
}

export interface Option {
  flag: string;
  /** In JavaScript. */
  name: string;
  label: string;
  help: string;
  kind: "switch" | "word" | "number" | "names" | "text";
  /** The choices besides the default. */
  words: string[];
  /** The default, or else the form of a value. */
  hint: string;
  isLimit: boolean;
  /** The inputs in which it has a say. */
  reads: string[];
  /** The targets in which it has a say, with `gz` for gzip. */
  writes: string[];
}

const table = JSON.parse(document.getElementById("table")?.textContent ?? "") as { formats: Format[]; options: Option[] };

export const { formats: FORMATS, options: OPTIONS } = table;

export function formatNamed(name?: string): Format | undefined {
  return FORMATS.find((format) => format.name === name);
}

export function targetsOf(family: Family): Format[] {
  return FORMATS.filter((format) => format.family === family && format.isWritable);
}

const DESCRIPTIONS: Record<string, string> = {
  cif: "CIF text",
  bcif: "BinaryCIF",
  star: "STAR, for RELION",
  nef: "NEF",
  str: "NMR-STAR",
  dic: "CIF dictionary",
  x3d: "X3D XML",
  x3db: "binary X3D",
  glb: "glTF, for Blender",
  vox: "MagicaVoxel",
  qb: "Qubicle Binary",
  qef: "Qubicle Exchange",
  binvox: "binvox",
  cub: "Cube World",
  npy: "NumPy array",
};

export function describe(format: string): string {
  return DESCRIPTIONS[format] ?? format.toUpperCase();
}
