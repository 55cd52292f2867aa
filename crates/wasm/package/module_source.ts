// Getting the WebAssembly, from wherever it lies.

/** A `.wasm` file: its URL, in Node also its path, the answer to a `fetch`, its bytes, or the compiled module. */
export type ModuleSource = string | URL | Response | PromiseLike<Response> | ArrayBuffer | ArrayBufferView | WebAssembly.Module;

interface Node {
  getBuiltinModule(name: "node:fs/promises"): { readFile(path: string | URL): Promise<BufferSource> };
}

/** Turns `source` into what wasm-bindgen takes. */
export async function obtain(source: ModuleSource): Promise<Response | BufferSource | WebAssembly.Module> {
  const found = await (typeof source === "string" || source instanceof URL ? read(source) : source);
  if (!(found instanceof Response)) return found;
  const answered = `${found.url}: the server answered`;
  if (!found.ok) throw new Error(`${answered} ${found.status}`);
  const type = found.headers.get("content-type");
  // That is what a development server says to any path that it does not know.
  if (type?.startsWith("text/html")) throw new Error(`${answered} with a web page`);
  // Only under this type can it be compiled while it loads.
  return type === "application/wasm" ? found : found.arrayBuffer();
}

function read(address: string | URL): Promise<Response | BufferSource> {
  // An import of Node's module would trouble bundlers.
  const files = (globalThis as { process?: Partial<Node> }).process?.getBuiltinModule?.("node:fs/promises");
  // One letter before the colon is a drive.
  const scheme = /^[a-z][a-z\d+.-]+(?=:)/i.exec(String(address))?.[0];
  if (files && scheme === "file") return files.readFile(new URL(address));
  return files && !scheme && !("document" in globalThis) ? files.readFile(address) : fetch(address);
}
