import { DeltapackError, fault } from "./errors.js";

/** What wasm-bindgen generates for every module. */
interface Glue {
  default(source: { module_or_path: Response | BufferSource }): Promise<unknown>;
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
  #loading?: Promise<unknown>;

  constructor(
    private readonly glue: G,
    private readonly url: URL,
  ) {}

  async load(): Promise<void> {
    this.#loading ??= read(this.url).then((source) => this.glue.default({ module_or_path: source }));
    try {
      await this.#loading;
      this.isLoaded = true;
    } catch (error) {
      this.#loading = undefined;
      throw error;
    }
  }

  /** Calls into the module, which must have loaded. */
  call<T>(work: (exports: G) => T): T {
    try {
      return work(this.glue);
    } catch (thrown) {
      if (typeof thrown === "string") throw new DeltapackError(JSON.parse(thrown));
      if (thrown instanceof DeltapackError) throw thrown;
      // Rust was cut off in the middle, so its heap cannot be trusted.
      this.glue.__wbg_reset_state();
      this.generation++;
      this.afterRestart?.();
      throw isLackOfMemory(thrown)
        ? fault("out-of-memory", `the WebAssembly module stopped for lack of memory (${thrown})`)
        : fault("internal", `the WebAssembly module stopped on a fault in deltapack itself (${thrown})`);
    }
  }

  /** Like `call`, for work that gives an answer. */
  ask<T>(work: (exports: G) => Answer): { facts: T & Remarks; bytes: Uint8Array<ArrayBuffer> } {
    return this.call((exports) => {
      const answer = work(exports);
      return { facts: JSON.parse(answer.json()), bytes: answer.into_bytes() as Uint8Array<ArrayBuffer> };
    });
  }
}

/** A failed allocation traps in Rust, and is a RangeError in JavaScript. A panic is a plain Error. */
function isLackOfMemory(thrown: unknown): boolean {
  if (thrown instanceof RangeError) return /alloc|memory/i.test(thrown.message);
  return thrown instanceof WebAssembly.RuntimeError && /unreachable/i.test(thrown.message);
}

interface Node {
  getBuiltinModule(name: "node:fs/promises"): { readFile(url: URL): Promise<Uint8Array<ArrayBuffer>> };
}

async function read(url: URL): Promise<Response | BufferSource> {
  // An import of Node's module would trouble bundlers.
  const node = (globalThis as { process?: Partial<Node> }).process;
  if (url.protocol === "file:" && node?.getBuiltinModule) {
    return node.getBuiltinModule("node:fs/promises").readFile(url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: the server answered ${response.status}`);
  return response;
}
