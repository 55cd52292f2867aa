import { full } from "./full.js";
import type { ModuleSource } from "./module_source.js";

/**
 * Loads the WebAssembly now, instead of on first use. Where a bundler hides it, give `deltapack/deltapack.wasm`.
 * Once it has loaded, this does nothing.
 */
export function init(source?: ModuleSource): Promise<void> {
  return full.load(source);
}

/**
 * Lets go of the memory that large files have made the module take, which it would keep otherwise.
 * A CIF file that was not freed still works.
 */
export function releaseMemory(): void {
  full.restart();
}
