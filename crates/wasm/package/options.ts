// The options, which are the command's flags. `cargo xtask options` writes this file.

export interface Limits {
  /** What one file may expand into, such as 512M or 8G. Default: 1G. */
  maxMemory?: number | string;
  /** Voxels in one file. Default: 4294967296. */
  maxVoxels?: number;
  /** Nesting of elements, or of MessagePack values. Default: 4096, or 32. */
  maxDepth?: number;
}

export interface InputOptions extends Limits {
  /** What messages call the input. Its extension tells the format when the content does not. */
  name?: string;
  /** The input's format. Default: by its content, then its extension. */
  from?: string;
}

export interface CifOptions extends InputOptions {
  /** CIF, voxels: read only these categories, attributes or columns, such as atom_site,cell.length_a. */
  only?: string | readonly string[];
  /** CIF, voxels: leave out these categories, attributes or columns. */
  drop?: string | readonly string[];
  /** CIF: read only these data blocks. */
  block?: string | readonly string[];
}

export interface ReadOptions extends CifOptions {
  /** Voxels: read only the cells from the first corner up to the second, which is left out. */
  region?: string | readonly [ArrayLike<number>, ArrayLike<number>];
  /** Voxels: turn a model whose y is up into one whose z is up, or back; diff turns the first. */
  swapUp?: boolean;
  /** VOX: read hidden objects and layers, beneath the visible ones, or not. Default: keep. */
  hidden?: "keep" | "skip";
  /** VOX: keep each voxel's place in the palette, as the attribute palette_index. */
  paletteIndex?: boolean;
  /** PLY, CSV, npy: snap the points to a grid with cells of this size. */
  cellSize?: number;
  /** PLY, CSV, npy: the point that is the cell 0,0,0. */
  origin?: string | ArrayLike<number>;
  /** binvox: the order of the three sizes; trimesh writes xyz. Default: xzy. */
  binvoxOrder?: "xzy" | "xyz";
  /** npy: read or write the array as a dense grid, or as points along its last axis. Default: by the input's shape. */
  npy?: "grid" | "points";
}

export interface ConvertOptions extends ReadOptions {
  /** The output's format, such as bcif or bcif.gz. */
  to: string;
  /** Deflate effort, from 0 (none) to 9 (most). */
  level?: number;
  /** CIF: keep each number's exact spelling, or only its value. Default: exact. */
  numbers?: "exact" | "value";
  /** CIF: round these items to so many places, such as atom_site.Cartn_x=2; pdb is the PDB's own precision. */
  decimals?: string | Readonly<Record<string, number>>;
  /** X3D: write for Xj3D, for XIOT, or to the letter of the spec. Default: portable. */
  dialect?: "portable" | "vtk" | "standard";
  /** X3D: let positions move by up to this length for a smaller file; colours, normals and texture coordinates move by 1/1024 at most. */
  tolerance?: number;
  /** FLVC: fit the tree to the model, or use the reference encoder's cube. Default: tight. */
  bounds?: "tight" | "centred";
  /** VOX, VL32, QEF: round wider colours to bytes; for VOX, merge similar ones if there are more than 255. */
  reduceColours?: boolean;
  /** PLY: write text, or binary in either byte order. Default: little-endian. */
  plyEncoding?: "ascii" | "little-endian" | "big-endian";
  /** PLY, CSV, npy: write each cell as a point, for cells of this size. */
  toUnits?: number;
}

export interface InspectOptions extends ReadOptions {
  /** Also draw a voxel model. Other files ignore this. */
  preview?: boolean;
}

export interface DiffOptions extends Omit<ReadOptions, "name"> {
  /** The names of the two inputs. */
  names?: readonly [string, string];
  /** Take numbers that differ by at most this much as equal; for X3D it is a length, as in convert. Default: 0. */
  tolerance?: number;
}
