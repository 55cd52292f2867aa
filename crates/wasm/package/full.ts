import * as glue from "./generated/full.js";
import { Module } from "./module.js";

/** The module with every format. */
export const full = new Module(glue, "deltapack/deltapack.wasm", () => new URL("./generated/full_bg.wasm", import.meta.url));
