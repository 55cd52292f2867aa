// The CIF files that lie parsed in the module's heap.
//
// The garbage collector does not see that heap, so a loop over many files would fill it. Only the latest
// files are kept there. Each also keeps its bytes, from which it is parsed again if it is needed after all.

import { full } from "./full.js";
import type { Cif } from "./generated/full.js";
import type { Given } from "./given.js";
import type { Loaded } from "./input.js";

/** About how many bytes the files may take together, besides the latest. */
const ROOM = 256 << 20;

/** From the least recently used on. */
const open = new Map<Source, { cif: Cif; generation: number }>();

export class Source {
  /** About how many bytes it takes when parsed. */
  weight = 0;

  constructor(
    private readonly file: Loaded,
    private readonly options: Given[],
  ) {}

  /** The parsed file. Call this inside `full.call`. */
  parsed(wasm: { Cif: typeof Cif }): Cif {
    const known = open.get(this);
    open.delete(this);
    if (known?.generation === full.generation) {
      open.set(this, known);
      return known.cif;
    }
    makeRoom();
    const cif = new wasm.Cif(this.file.name, this.file.bytes, this.options);
    open.set(this, { cif, generation: full.generation });
    return cif;
  }
}

function makeRoom(): void {
  let taken = [...open.keys()].reduce((sum, source) => sum + source.weight, 0);
  for (const [source, { cif, generation }] of open) {
    const isStale = generation !== full.generation;
    if (!isStale && taken <= ROOM) break;
    if (!isStale) cif.free();
    open.delete(source);
    taken -= source.weight;
  }
}
