import type { Bytes } from "./arrays.js";
import { DeltapackError, fault } from "./errors.js";
import { type ModuleSource, obtain } from "./module_source.js";
import { keepPieces } from "./pieces.js";

/** What wasm-bindgen generates for every module. */
interface Glue {
  default(source: { module_or_path: Response | BufferSource | WebAssembly.Module }): Promise<unknown>;
  __wbg_reset_state(): void;
}

interface Answer {
  json(): string;
  into_bytes(): Uint8Array;
}

/** What a result has to say besides its value. Both may quote the file. */
export interface Remarks {
  /** What you may not expect, such as layout that the target cannot hold. */
  warnings: string[];
  /** What each lossy option cost, such as the largest error within a tolerance. */
  notes: string[];
}

/** A WebAssembly module that loads on first use, and outlives any failure of a call. */
export class Module<G extends Glue> {
  /** Counts the restarts. What the module held before one is gone. */
  generation = 0;
  isLoaded = false;
  /** Saves what is still needed of the old heap, which can then be collected. */
  afterRestart?: () => void;
  #loading?: Promise<void>;
  /** The address that was last given, for another try. */
  #address?: string | URL;

  /**
   * @param exported The name under which the package exports the module's file.
   * @param ownAddress Where that file lies unless a bundler has moved it. In a bundle that is no ES module, this throws.
   */
  constructor(
    private readonly glue: G,
    private readonly exported: string,
    private readonly ownAddress: () => URL,
  ) {}

  /** Loads it, unless that is done or under way. */
  load(source?: ModuleSource): Promise<void> {
    const earlier = this.#loading;
    if (earlier && source === undefined) return earlier;
    const loading = earlier?.catch(() => this.#start(source)) ?? this.#start(source);
    loading.catch(() => {
      if (this.#loading === loading) this.#loading = undefined;
    });
    return (this.#loading = loading);
  }

  async #start(source?: ModuleSource): Promise<void> {
    if (typeof source === "string" || source instanceof URL) this.#address = source;
    try {
      await this.glue.default({ module_or_path: await obtain(source ?? this.#address ?? this.ownAddress()) });
      this.isLoaded = true;
    } catch (error) {
      const why = error instanceof Error ? error.message : String(error);
      const advice = `call init with the URL or the bytes of "${this.exported}", which a bundler may have left out`;
      throw fault("io", `the WebAssembly module did not load (${why}); ${advice}`);
    }
  }

  /** Gives it a new heap, as one never shrinks. */
  restart(): void {
    if (!this.isLoaded) return;
    this.glue.__wbg_reset_state();
    this.generation++;
    this.afterRestart?.();
  }

  /** Calls into the module, which must have loaded. */
  call<T>(work: (exports: G) => T): T {
    try {
      return work(this.glue);
    } catch (thrown) {
      if (typeof thrown === "string") {
        const facts = JSON.parse(thrown);
        throw keepPieces(new DeltapackError(facts), [facts.pieces ?? [facts.message]]);
      }
      if (thrown instanceof DeltapackError) throw thrown;
      // Rust was cut off in the middle, so its heap cannot be trusted.
      this.restart();
      throw isLackOfMemory(thrown)
        ? fault("out-of-memory", `the WebAssembly module stopped for lack of memory (${thrown})`)
        : fault("internal", `the WebAssembly module stopped on a fault in deltapack itself (${thrown})`);
    }
  }

  /** Like `call`, for work that gives an answer. */
  ask<T>(work: (exports: G) => Answer): { facts: T & Remarks; bytes: Bytes } {
    return this.call((exports) => {
      const answer = work(exports);
      const { pieces, ...facts } = JSON.parse(answer.json());
      keepPieces(facts.warnings, pieces);
      return { facts, bytes: answer.into_bytes() as Bytes };
    });
  }
}

/** A failed allocation traps in Rust, and is a RangeError in JavaScript. A panic is a plain Error. */
function isLackOfMemory(thrown: unknown): boolean {
  if (thrown instanceof RangeError) return /alloc|memory/i.test(thrown.message);
  return thrown instanceof WebAssembly.RuntimeError && /unreachable/i.test(thrown.message);
}
