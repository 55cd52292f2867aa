// The atoms of a block, from whichever table has them.

import type { Block } from "../../package/index.js";
import type { Triple } from "./drawing.js";

/** The rows of one table. */
export interface Sites {
  /** Those of the first model that have a position. */
  rows: number[];
  isOneOfMany: boolean;
  at(row: number): Triple;
  /** A cell of the first of these items that the table has. It is empty if there is none. */
  cells(...items: string[]): (row: number) => string | number;
}

/** What the tags of a table start with, and its coordinates' items with `*` for the axis. */
const ATOMS = [
  ["_atom_site.", "Cartn_*"],
  ["_atom_site.", "fract_*"],
  ["_atom_site_", "fract_*"],
  ["_chem_comp_atom.", "pdbx_model_Cartn_*_ideal"],
  ["_chem_comp_atom.", "model_Cartn_*"],
];
const BEADS = [["_ihm_sphere_obj_site.", "Cartn_*"]];

function tagsOf([table, item]: string[]): string[] {
  return [..."xyz"].map((axis) => table + item.replace("*", axis));
}

function has(block: Block, source: string[]): boolean {
  return tagsOf(source).every((tag) => block.has(tag) && block.column(tag).rowCount > 0);
}

export function hasSites(block: Block): boolean {
  return [...ATOMS, ...BEADS].some((source) => has(block, source));
}

/** The cells of the first of the `tags` that has any values. */
function cellsOf(block: Block, tags: string[]): { count: number; at(row: number): string | number } {
  for (const column of tags.filter((tag) => block.has(tag)).map((tag) => block.column(tag))) {
    const [values, mask] = [column.toTyped(), column.mask()];
    if (mask && !mask.includes(0)) continue;
    const value = "codes" in values ? (row: number) => values.table[values.codes[row]] : (row: number) => values[row];
    return { count: column.rowCount, at: mask ? (row) => (mask[row] ? "" : value(row)) : value };
  }
  return { count: 0, at: () => "" };
}

/** How many values the first of the `tags` has. */
export function distinct(block: Block, ...tags: string[]): number {
  const [{ count, at }, values] = [cellsOf(block, tags), new Set<string | number>()];
  for (let row = 0; row < count; row++) if (row === 0 || at(row) !== at(row - 1)) values.add(at(row));
  values.delete("");
  return values.size;
}

export function atomsOf(block: Block): Sites | undefined {
  return sitesOf(block, ATOMS);
}

export function beadsOf(block: Block): Sites | undefined {
  return sitesOf(block, BEADS);
}

function sitesOf(block: Block, sources: string[][]): Sites | undefined {
  for (const [table, item] of sources.filter((source) => has(block, source))) {
    const cells = (...items: string[]) => cellsOf(block, items.map((own) => table + own)).at;
    const [x, y, z] = tagsOf([table, item]).map((tag) => block.column(tag).toFloat32Array());
    const model = cells("pdbx_PDB_model_num", "ihm_model_id", "model_id", "comp_id");
    const [first, rows] = [model(0), [] as number[]];
    let isOneOfMany = false;
    for (let row = 0; row < x.length; row++) {
      if (model(row) !== first) isOneOfMany = true;
      else if (Number.isFinite(x[row] + y[row] + z[row])) rows.push(row);
    }
    const place = item.startsWith("fract") ? unitCell(block) : (point: Triple) => point;
    if (rows.length > 0) return { rows, isOneOfMany, cells, at: (row) => place([x[row], y[row], z[row]]) };
  }
  return undefined;
}

/** From fractions of the cell's edges to ångströms. */
function unitCell(block: Block): (fractions: Triple) => Triple {
  const number = (item: string) => parseFloat(String(cellsOf(block, [`_cell.${item}`, `_cell_${item}`]).at(0)));
  const [a, b, c] = [..."abc"].map((edge) => number(`length_${edge}`) || 10);
  const [alpha, beta, gamma] = ["alpha", "beta", "gamma"].map((name) => ((number(`angle_${name}`) || 90) * Math.PI) / 180);
  const [cx, cy] = [Math.cos(beta), (Math.cos(alpha) - Math.cos(beta) * Math.cos(gamma)) / Math.sin(gamma)];
  const cz = Math.sqrt(Math.max(1 - cx * cx - cy * cy, 0));
  return ([u, v, w]) => [a * u + b * v * Math.cos(gamma) + c * w * cx, b * v * Math.sin(gamma) + c * w * cy, c * w * cz];
}
