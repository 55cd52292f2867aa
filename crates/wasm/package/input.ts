import { full } from "./full.js";

/** A file's content. A string is the text itself, not a path or a URL. */
export type Input = ArrayBufferView | ArrayBuffer | Blob | Response | string;

export interface Loaded {
  name: string;
  bytes: Uint8Array;
}

const NAMELESS = "input";

/**
 * Runs `work` once the inputs and the module have loaded. Each input has its name after it.
 *
 * The caller may refill a buffer as soon as this returns, so the work is done by then, or gets a copy.
 */
export async function withInputs<T>(inputs: [Input, string?][], work: (...files: Loaded[]) => T): Promise<T> {
  const files = inputs.map(([input, name]) => load(input, name));
  if (full.isLoaded && files.every((file) => "bytes" in file)) return work(...files);
  const kept = files.map((file) => ("bytes" in file ? { ...file, bytes: file.bytes.slice() } : file));
  const [loaded] = await Promise.all([Promise.all(kept), full.load()]);
  return work(...loaded);
}

/** The bytes of `input`, and what messages call it. */
function load(input: Input, name?: string): Loaded | Promise<Loaded> {
  if (typeof (name ?? NAMELESS) !== "string") throw new TypeError(`a name must be a string, not ${typeof name}`);
  if (typeof input === "string") return { name: name ?? NAMELESS, bytes: new TextEncoder().encode(input) };
  if (ArrayBuffer.isView(input)) {
    return { name: name ?? NAMELESS, bytes: new Uint8Array(input.buffer, input.byteOffset, input.byteLength) };
  }
  // `instanceof` would refuse the objects of another frame.
  if (Object.prototype.toString.call(input).endsWith("ArrayBuffer]")) {
    return { name: name ?? NAMELESS, bytes: new Uint8Array(input as ArrayBuffer) };
  }
  const body = input as Partial<File & Response> | null;
  if (typeof body?.arrayBuffer !== "function") {
    throw new TypeError("the input must be bytes, a Blob, a Response or a string");
  }
  if (body.ok === false) throw new Error(`${body.url}: the server answered ${body.status}`);
  const ownName = body.name || (body.url && new URL(body.url).pathname.split("/").pop());
  const named = (buffer: ArrayBuffer) => ({ name: name ?? String(ownName || NAMELESS), bytes: new Uint8Array(buffer) });
  return Promise.resolve(body.arrayBuffer()).then(named);
}
