/** Bounds on what one file may expand into. */
export interface Limits {
  /** Bytes of memory, or a size such as `"512M"`. It also bounds the output. The default is 1 GiB. */
  maxMemory?: number | string;
  /** Voxels in one file. */
  maxVoxels?: number;
  /** Nesting of elements, or of MessagePack values. */
  maxDepth?: number;
}

/** What every function takes. */
export interface InputOptions extends Limits {
  /** What messages call the input. Its extension tells the format when the content does not. */
  name?: string;
  /** The input's format, such as `"vl32"`. By default its content decides, then its name. */
  from?: string;
}

export interface CifOptions extends InputOptions {
  /** CIF: read only these categories or columns, such as `"atom_site"`. */
  only?: string | readonly string[];
  /** CIF: leave out these categories or columns. */
  drop?: string | readonly string[];
  /** CIF: read only these data blocks. */
  block?: string | readonly string[];
}

export interface ReadOptions extends CifOptions {
  /** Voxels: turn a model whose y is up into one whose z is up, or back. */
  swapUp?: boolean;
  /** `.vox`: read hidden objects and layers, or not. */
  hidden?: "keep" | "skip";
  /** `.vox`: keep each voxel's place in the palette, as the attribute `palette_index`. */
  paletteIndex?: boolean;
  /** PLY, CSV, `.npy`: snap the points to a grid with cells of this size. */
  cellSize?: number;
  /** binvox: the order of the three sizes. */
  binvoxOrder?: "xzy" | "xyz";
}

export interface ConvertOptions extends ReadOptions {
  /** The format to write, such as `"x3d"` or `"bcif.gz"`. */
  to: string;
  /** Deflate effort, from 0 (none) to 9 (most). */
  level?: number;
  /** CIF: keep each number's exact spelling, or only its value. */
  numbers?: "exact" | "value";
  /** X3D: write for Xj3D, for XIOT, or to the letter of the spec. */
  dialect?: "portable" | "vtk" | "standard";
  /** X3D: let numbers move by up to this much, for a smaller file. */
  tolerance?: number;
  /** FLVC: fit the tree to the model, or use the reference encoder's cube. */
  bounds?: "tight" | "centred";
  /** `.vox`: merge similar colours if there are more than 255. */
  reduceColours?: boolean;
  /** PLY: write text, or binary in either byte order. */
  plyEncoding?: "ascii" | "little-endian" | "big-endian";
}

export interface InspectOptions extends ReadOptions {
  /** Also draw a voxel model. Other files ignore this. */
  preview?: boolean;
}

export interface DiffOptions extends Omit<ReadOptions, "name"> {
  /** The names of the two inputs. */
  names?: readonly [string, string];
  /** Take numbers that differ by at most this much as equal. */
  tolerance?: number;
}

/** Each name, followed by its value as the command line spells it. */
export function spelled(options: object): string[] {
  const isDefault = (name: string, value: unknown) =>
    value === undefined || value === null || (name === "drop" && Array.isArray(value) && value.length === 0);
  return Object.entries(options).flatMap(([name, value]) => (isDefault(name, value) ? [] : [name, String(value)]));
}
