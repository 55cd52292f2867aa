// All that the page knows. The view is drawn from this alone.

import { changed } from "./changes.js";
import type { Download, Picture, Reading } from "./jobs.js";
import { Pose } from "./picture/turntable.js";
import { Slot } from "./slot.js";
import type { Family } from "./table.js";

/** Options as they were typed, by their names. A switch that is on is `true`. */
export type Typed = Record<string, string | boolean>;

/** What holds for all files of a family. */
export class Choices {
  target?: string;
  /** The lot of files that the target was chosen for. Once the user has picked one, it is `Infinity`. */
  targetLot = -1;
  gzip = false;
  options: Typed = {};
}

/** A file that was opened. */
export class Entry {
  static #count = 0;
  readonly id = Entry.#count++;
  /** The file as it is, without the family's options. */
  readonly survey = new Slot<Reading>();
  /** The file with those options. */
  readonly reading = new Slot<Reading>();
  readonly conversion = new Slot<Download>();
  /** The options that are not shared. */
  readonly own: Typed = {};
  readonly pose = new Pose();
  mayBeDrawnLarge = false;

  constructor(
    readonly file: File,
    /** Files that were opened together have the same, and later ones a higher one. */
    readonly lot: number,
    readonly isFolder: boolean,
  ) {}

  get known(): Reading | undefined {
    return (this.survey.fault && this.reading.latest) ?? this.survey.latest ?? this.reading.latest;
  }

  get slots(): Slot<unknown>[] {
    return [this.survey, this.reading, this.conversion];
  }
}

export interface Archive {
  blob?: Blob;
  converted: number;
  failed: number;
  warned: number;
}

export const state = {
  entries: [] as Entry[],
  shown: undefined as Entry | undefined,
  choices: { cif: new Choices(), x3d: new Choices(), voxel: new Choices() } satisfies Record<Family, Choices>,
  /** They hold for all files, as one that passes a limit has no known family. */
  limits: {} as Typed,
  /** Only that of the shown file is kept. */
  picture: new Slot<Picture>(),
  archive: new Slot<Archive>(),
  /** How far the archive has got. */
  progress: { done: 0, total: 0 },
  /** Whether a key was just pressed in a field, so that reading again can wait. */
  isTyping: false,
};

let lots = 0;

export function open(files: File[], isFolder: boolean[] = []): void {
  if (files.length === 0) return;
  lots++;
  const entries = files.map((file, at) => new Entry(file, lots, isFolder[at] ?? false));
  state.entries = state.entries.concat(entries);
  show(entries[0]);
}

export function show(entry?: Entry): void {
  if (entry === state.shown) return;
  state.shown?.reading.abandon();
  state.picture.clear();
  state.shown = entry;
  changed();
}

export function remove(entry: Entry): void {
  const at = state.entries.indexOf(entry);
  state.entries = state.entries.filter((other) => other !== entry);
  if (entry === state.shown) show(state.entries[at] ?? state.entries.at(-1));
  for (const slot of entry.slots) slot.clear();
  changed();
}
