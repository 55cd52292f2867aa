// Finds out what a file is and holds.

import { inspect, type ReadOptions, type Remarks as Spelled, type Report } from "../../package/index.js";
import { piecesOf } from "../../package/pieces.js";
import { Failure, type Reading, type Remarks } from "../jobs.js";
import { isEmptyCif, summarizeCif } from "./cif_summary.js";
import { summarizeScene } from "./scene_summary.js";
import { summarizeVoxels, type VoxelReport } from "./voxel_summary.js";

/** A dictionary's report has 200,000 lines, which take a browser seconds to lay out. */
const MAX_LINES = 5000;

export function remarksOf({ warnings }: Spelled): Remarks {
  const messages = piecesOf(warnings) ?? [];
  return { warnings: messages.slice(0, warnings.length), notes: messages.slice(warnings.length) };
}

/** Inspects the file, and fails if it holds nothing. */
export async function examine(file: File, options: ReadOptions): Promise<Report> {
  // A folder may have the size 0 too, but it cannot be read.
  if ((await file.slice(0, 1).arrayBuffer()).byteLength === 0) throw new Failure({ kind: "empty" });
  const report = await inspect(file, options);
  refuseIfEmpty(report, options, remarksOf(report));
  return report;
}

export async function read(file: File, options: ReadOptions): Promise<Reading> {
  const report = await examine(file, options);
  const summary = await { cif: summarizeCif, x3d: summarizeScene, voxel: summarizeVoxels }[report.family](report, file, options);
  const rest = report.lines.length > MAX_LINES ? [`and ${report.lines.length - MAX_LINES} more lines`] : [];
  const { format, gzipped } = report;
  return { format, gzipped, report: [...report.lines.slice(1, MAX_LINES), ...rest].join("\n"), ...summary, ...remarksOf(report) };
}

/** The command writes an empty file and warns. Here that would pass for a result. */
function refuseIfEmpty(report: Report, { only, drop, block, region }: ReadOptions, { warnings }: Remarks): void {
  if (report.family === "voxel" && region && (report as VoxelReport).voxels === 0) throw new Failure({ kind: "nothing-left" });
  if (report.family !== "cif" || !isEmptyCif(report)) return;
  throw new Failure(only || drop || block ? { kind: "nothing-left", message: warnings[0] } : { kind: "empty" });
}
