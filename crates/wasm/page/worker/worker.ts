import { convert, DeltapackError, init, releaseMemory } from "../../package/index.js";
import { piecesOf } from "../../package/pieces.js";
import { type Download, Failure, type Fault, type Jobs, type Picture, type Reply, type Request } from "../jobs.js";
import { drawMeshes } from "./meshes.js";
import { examine, read, remarksOf } from "./read.js";
import { drawStructure } from "./structure.js";
import { drawVoxels } from "./voxels.js";

/** A shorter job cannot have taken much memory. */
const LONG_MS = 50;

async function download(file: File, { checked, ...options }: Jobs["convert"]["options"]): Promise<Download> {
  // Any other fault is the conversion's to report, as it may take the options in another way.
  if (checked) await examine(file, checked).catch((error: unknown) => (error instanceof Failure ? Promise.reject(error) : undefined));
  const converted = await convert(file, options);
  // Under a type that it can show, a browser might run what the file holds.
  const blob = new Blob([converted.bytes], { type: "application/octet-stream" });
  return { name: converted.name, blob, ...remarksOf(converted) };
}

async function draw(file: File, { what, ...options }: Jobs["draw"]["options"]): Promise<Picture> {
  if (what === "scene") return { xml: (await convert(file, { ...options, to: "x3d" })).bytes };
  return { structure: drawStructure, voxels: drawVoxels, meshes: drawMeshes }[what](file, options);
}

async function answer({ task, file, options }: Request): Promise<Reply> {
  const start = performance.now();
  try {
    await init().catch(() => Promise.reject(new Failure({ kind: "unloaded" })));
    if (task === "read") return { result: await read(file, options) };
    return { result: await (task === "draw" ? draw(file, options) : download(file, options)) };
  } catch (error) {
    return { fault: faultOf(error) };
  } finally {
    // There are three workers, and each would keep the heap of its largest file.
    if (performance.now() - start > LONG_MS) releaseMemory();
  }
}

function faultOf(error: unknown): Fault {
  if (error instanceof Failure) return error.fault;
  if (error instanceof DeltapackError) return { kind: error.kind, message: piecesOf(error)?.[0] ?? [error.message] };
  if (error instanceof DOMException) return { kind: "unreadable" };
  return { kind: error instanceof RangeError ? "out-of-memory" : "internal", message: [String(error)] };
}

function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return typeof value === "object" && value ? Object.values(value).flatMap(buffersIn) : [];
}

self.onmessage = async ({ data }: MessageEvent<Request>) => {
  const reply = await answer(data);
  self.postMessage(reply, { transfer: buffersIn(reply) });
};
