/** A file's content. A string is the text itself, not a path or a URL. */
export type Input = ArrayBufferView | ArrayBuffer | Blob | Response | string;

export interface Loaded {
  name: string;
  bytes: Uint8Array;
}

const NAMELESS = "input";

/** The bytes of `input`, and what messages call it. */
export async function load(input: Input, name?: string): Promise<Loaded> {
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
  return { name: name ?? (ownName || NAMELESS), bytes: new Uint8Array(await body.arrayBuffer()) };
}
