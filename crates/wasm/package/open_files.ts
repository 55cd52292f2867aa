// The CIF files that lie in the module's heap, each with the only copy of its input.
//
// The garbage collector does not see that heap, so a loop over many files would fill it. Only the latest
// files are kept there. One that leaves takes its input along, and is read again if it is needed after all.

import { fault } from "./errors.js";
import { full } from "./full.js";
import type * as glue from "./generated/full.js";
import type { Given } from "./given.js";
import type { Loaded } from "./input.js";

/** About how many bytes the files may take together, besides the latest. */
const ROOM = 256 << 20;

interface Opened {
  cif: glue.Cif;
  generation: number;
  /** The input in the heap. It is still there after the module has been restarted with another. */
  input(): Uint8Array;
  /** About how many bytes it takes. */
  weight: number;
  /** A file that nobody can ask for any more needs no copy. */
  source: WeakRef<Source>;
}

/** From the least recently used on. */
const open = new Set<Opened>();

export class Source {
  readonly #name: string;
  #state: Opened | Uint8Array;
  #weight = 0;
  #isFreed = false;

  /** Call `parsed` before the bytes of `file` can change. */
  constructor(
    file: Loaded,
    private readonly options: Given[],
  ) {
    this.#name = file.name;
    this.#state = file.bytes;
    full.afterRestart = Source.#makeRoom;
  }

  /** About how many bytes it takes when parsed. */
  set weight(bytes: number) {
    this.#weight = bytes;
    if ("cif" in this.#state) this.#state.weight = bytes;
  }

  /** The parsed file. Call this inside `full.call`. */
  parsed(wasm: typeof glue): glue.Cif {
    if (this.#isFreed) throw fault("usage", `${this.#name} has been freed`);
    if (!("cif" in this.#state) || this.#state.generation !== full.generation) {
      Source.#makeRoom();
      this.#state = this.#open(wasm, this.#input());
    }
    open.delete(this.#state);
    open.add(this.#state);
    return this.#state.cif;
  }

  free(): void {
    const state = this.#state;
    [this.#state, this.#isFreed] = [new Uint8Array(), true];
    // A restart leaves no file open, so this one lies in the present heap.
    if ("cif" in state && open.delete(state)) full.call(() => state.cif.free());
  }

  #input(): Uint8Array {
    return "cif" in this.#state ? this.#state.input().slice() : this.#state;
  }

  #open(wasm: typeof glue, bytes: Uint8Array): Opened {
    const cif = new wasm.Cif(this.#name, bytes, this.options);
    const input = viewOf(wasm.own_memory() as WebAssembly.Memory, cif.input_address(), bytes.length);
    return { cif, generation: full.generation, input, weight: this.#weight, source: new WeakRef(this) };
  }

  static #makeRoom(): void {
    let taken = [...open].reduce((sum, { weight }) => sum + weight, 0);
    for (const opened of open) {
      const isStale = opened.generation !== full.generation;
      if (!isStale && taken <= ROOM) break;
      const source = opened.source.deref();
      if (source) source.#state = source.#input();
      open.delete(opened);
      if (!isStale) opened.cif.free();
      taken -= opened.weight;
    }
  }
}

/** A view is empty once its memory has grown, so it is made anew each time. */
function viewOf(memory: WebAssembly.Memory, address: number, length: number): () => Uint8Array {
  return () => new Uint8Array(memory.buffer, address, length);
}
