// Typed arrays over a buffer that is not shared. Only TypeScript 5.7 and later can spell `Uint8Array<ArrayBuffer>`.

export type Bytes = ReturnType<typeof Uint8Array.of>;
export type Int32s = ReturnType<typeof Int32Array.of>;
export type Uint32s = ReturnType<typeof Uint32Array.of>;
export type Float32s = ReturnType<typeof Float32Array.of>;
export type Float64s = ReturnType<typeof Float64Array.of>;
