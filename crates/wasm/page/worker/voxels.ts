// A voxel model as the faces of its cubes. In a large one, several voxels share a cube.

import { inspect, type ReadOptions, readVoxels } from "../../package/index.js";
import { Failure } from "../jobs.js";
import { rounded } from "../words.js";
import { Cells } from "./cells.js";
import { boundsOf, type Drawing, type Triple } from "./drawing.js";
import { type Palette, paletteFor } from "./voxel_colors.js";
import type { VoxelReport } from "./voxel_summary.js";

/** A cube is then at least a pixel wide. */
const MAX_SIDE = 384;
const MAX_CELLS = 1 << 24;
const MAX_FACES = 400_000;
/** About so many voxels are read at a time. */
const SLAB_VOXELS = 12_000_000;

export async function drawVoxels(file: File, options: ReadOptions): Promise<Drawing> {
  const captions: string[] = [];
  let report = (await inspect(file, options)) as VoxelReport;
  if (report.extent) {
    const cubes = Math.min(Math.max(Math.sqrt(report.voxels), 24), 256);
    const cellSize = Number(rounded(Math.max(...report.extent.size) / cubes)) || 1;
    // The origin is taken off before the axes are swapped.
    const stored = options.swapUp ? ((await inspect(file, { ...options, swapUp: false })) as VoxelReport) : report;
    options = { ...options, cellSize, origin: stored.extent?.min, region: undefined };
    report = (await inspect(file, options)) as VoxelReport;
    captions.push(`For the picture, the points are put in cells of ${cellSize}.`);
  }
  if (!report.bounds) throw new Failure({ kind: "nothing-left" });
  const { size } = report.bounds;
  let step = Math.ceil(Math.max(Math.max(...size) / MAX_SIDE, Math.cbrt((size[0] * size[1] * size[2]) / MAX_CELLS)));
  let cells = new Cells(size.map((side) => Math.ceil(side / step)) as Triple);
  captions.push((await fill(cells, step, report, file, options))?.caption ?? "");
  for (; cells.countFaces() > MAX_FACES; step *= 2) cells = cells.halved();
  if (step > 1) captions.push(`A cube is ${step} voxels wide.`);
  const faces = cells.faces();
  return { ...boundsOf([faces.positions]), up: cells.guessUp(), caption: captions.filter(Boolean).join(" "), shapes: [faces] };
}

async function fill(cells: Cells, step: number, report: VoxelReport, file: File, options: ReadOptions): Promise<Palette | undefined> {
  const { min, max, size } = report.bounds as NonNullable<VoxelReport["bounds"]>;
  const [slabs, longest] = [Math.ceil(report.voxels / SLAB_VOXELS), size.indexOf(Math.max(...size))];
  const cut = (slab: number, rest: number[]) => rest.map((own, axis) => (axis === longest ? min[axis] + Math.floor((size[axis] * slab) / slabs) : own));
  let palette: Palette | undefined;
  for (let slab = 0; slab < slabs; slab++) {
    const region = slabs > 1 ? ([cut(slab, min), cut(slab + 1, max.map((last) => last + 1))] as const) : options.region;
    const part = await readVoxels(file, { ...options, region });
    if (part.count === 0) continue;
    const [{ positions }, colorOf] = [part, (palette ??= paletteFor(report, part)).of(part)];
    const cell = (voxel: number, axis: number) => Math.floor((positions[3 * voxel + axis] - min[axis]) / step);
    for (let voxel = 0; voxel < part.count; voxel++) cells.set(cell(voxel, 0), cell(voxel, 1), cell(voxel, 2), colorOf(voxel));
  }
  return palette;
}
