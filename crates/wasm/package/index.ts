export { readCif } from "./cif.js";
export type { Block, Category, CifFile, Codes, Column } from "./cif.js";
export { check, convert, diff, inspect } from "./commands.js";
export type { Checked, Compared, Converted, Report } from "./commands.js";
export { DeltapackError } from "./errors.js";
export type { ErrorKind } from "./errors.js";
export type { Input } from "./input.js";
export type { Remarks } from "./module.js";
export type { CifOptions, ConvertOptions, DiffOptions, InspectOptions, Limits, ReadOptions } from "./options.js";
