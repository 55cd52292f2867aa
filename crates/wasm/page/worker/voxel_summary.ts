import type { Report } from "../../package/index.js";
import type { Summary } from "../jobs.js";
import { inDigits, rounded } from "../words.js";
import type { Triple } from "./drawing.js";

interface Box {
  min: Triple;
  max: Triple;
  size: Triple;
}

export interface VoxelReport extends Report {
  voxels: number;
  bounds?: Box | null;
  /** In the place of `bounds`, for points that lie on no grid. */
  extent?: Box;
  grid?: Triple;
  attributes: { name: string; type: string; cardinality: number; modifiers: string[] }[];
}

export function summarizeVoxels(report: Report): Summary {
  const { voxels, bounds, extent, grid, attributes } = report as VoxelReport;
  const sides = (size: Triple) => size.map(rounded).join(" × ");
  const own = attributes.filter(({ name }) => name !== "position");
  const facts: Summary["facts"] = [extent ? ["Points, on no grid", inDigits(voxels)] : ["Voxels", inDigits(voxels)]];
  const box = extent ?? bounds;
  if (box) facts.push(["Size", sides(box.size)], ["From", box.min.map(rounded).join(", ")]);
  if (grid) facts.push(["Grid", sides(grid)]);
  facts.push(["Attributes", own.length > 8 ? inDigits(own.length) : own.map(({ name }) => name).join(", ") || "none"]);
  const parts = own.map(({ name, type, cardinality }): [string, string] => [name, cardinality > 1 ? `${cardinality} × ${type}` : type]);
  return { facts, parts, hasPicture: voxels > 0 };
}
