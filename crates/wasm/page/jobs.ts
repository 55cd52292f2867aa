// What the page and its workers say to each other.

import type { Bytes } from "../package/arrays.js";
import type { ConvertOptions, ErrorKind, ReadOptions, Report } from "../package/index.js";
import type { Piece } from "../package/pieces.js";
import type { Drawing } from "./worker/drawing.js";

/** A sentence, in which options are still data. */
export type Message = Piece[];

export interface Remarks {
  warnings: Message[];
  notes: Message[];
}

export interface Fault {
  kind: ErrorKind | "cancelled" | "empty" | "folder" | "nothing-left" | "unloaded" | "unreadable";
  message?: Message;
}

/** Carries a fault to where it is shown. */
export class Failure extends Error {
  constructor(readonly fault: Fault) {
    super(fault.kind);
  }
}

/** What a person wants to know of a file. */
export interface Summary {
  title?: string;
  facts: [label: string, value: string][];
  /** The categories or attributes, each with a few words. */
  parts: [name: string, size: string][];
  hasPicture: boolean;
  /** What makes it too large to draw unasked, such as "2,000,000 triangles". */
  burden?: string;
}

export interface Reading extends Remarks, Summary, Pick<Report, "format" | "gzipped"> {
  /** What `inspect` prints. */
  report: string;
}

export interface Download extends Remarks {
  name: string;
  blob: Blob;
}

/** A scene for X_ITE, or shapes that are ready to draw. */
export type Picture = { xml: Bytes } | Drawing;

export interface Jobs {
  read: { options: ReadOptions; result: Reading };
  draw: { options: ReadOptions & { what: "structure" | "voxels" | "scene" | "meshes" }; result: Picture };
  /** With `checked`, the file is first inspected with those options, and must hold something. */
  convert: { options: ConvertOptions & { checked?: ReadOptions }; result: Download };
}

export type Request = { [Task in keyof Jobs]: { task: Task; file: File; options: Jobs[Task]["options"] } }[keyof Jobs];

export type Reply = { result: Jobs[keyof Jobs]["result"] } | { fault: Fault };
