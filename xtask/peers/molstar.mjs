// Drives Mol*, which `npm install molstar` has put into DIR.
//
//   molstar.mjs DIR read FILE...          writes FILE.json, in the form that read_cif.py describes
//   molstar.mjs DIR decode RUNS FILE      prints the least seconds to decode every column
//   molstar.mjs DIR convert RUNS IN OUT   prints the least seconds that cif2bcif takes
//   molstar.mjs DIR text IN OUT           has cif2bcif write text

import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import process from "node:process";

/**
 * @typedef {{ __array: ArrayLike<string | number>, rowCount: number, valueKind(row: number): number }} Field
 * @typedef {{ name: string, fieldNames: string[], getField(name: string): Field }} Category
 * @typedef {{ categories: Record<string, Category> }} Block
 */

const [dir, task, ...args] = process.argv.slice(2);
const require = createRequire(resolve(dir, "package.json"));
const load = (/** @type {string} */ module) => require(`molstar/lib/commonjs/${module}.js`);
const { CIF } = load("mol-io/reader/cif");
const { convert } = load("cli/cif2bcif/converter");

/**
 * Each block's columns by tag, decoded.
 * @param {string} path
 * @returns {Promise<[string, Field][][]>}
 */
async function decode(path) {
  const parsed = await CIF.parseBinary(new Uint8Array(readFileSync(path))).run();
  if (parsed.isError) throw new Error(parsed.toString());
  /** @type {Block[]} */
  const blocks = parsed.result.blocks;
  return blocks.map((block) =>
    Object.values(block.categories).flatMap((category) =>
      category.fieldNames.map((name) => {
        const tag = `_${category.name}${name ? "." : ""}${name}`.toLowerCase();
        return /** @type {[string, Field]} */ ([tag, category.getField(name)]);
      }),
    ),
  );
}

/** @param {Field} field */
function cells(field) {
  return Array.from(field.__array, (value, row) => [value, false, null][field.valueKind(row)]);
}

/** @param {string} path */
async function read(path) {
  const seen = await decode(path).then(
    (blocks) => blocks.map((block) => Object.fromEntries(block.map(([tag, field]) => [tag, cells(field)]))),
    String,
  );
  // A lone surrogate, which Mol* makes of a character beyond U+FFFF, is not valid in JSON text.
  const wellFormed = (/** @type {string} */ _, /** @type {unknown} */ value) =>
    typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
  writeFileSync(`${path}.json`, JSON.stringify(seen, wellFormed));
}

/**
 * @param {string} runs
 * @param {() => Promise<unknown>} work
 */
async function printFastest(runs, work) {
  let fastest = Infinity;
  for (let run = 0; run < Number(runs); run++) {
    const start = process.hrtime.bigint();
    await work();
    fastest = Math.min(fastest, Number(process.hrtime.bigint() - start) / 1e9);
  }
  // cif2bcif leaves its progress on the line.
  process.stdout.write(`\n${fastest}\n`);
}

if (task === "read") {
  for (const path of args) await read(path);
} else if (task === "decode") {
  await printFastest(args[0], () => decode(args[1]));
} else if (task === "convert") {
  await printFastest(args[0], async () => writeFileSync(args[2], await convert(args[1])));
} else if (task === "text") {
  writeFileSync(args[1], await convert(args[0], true));
} else {
  throw new Error(`unknown task ${task}`);
}
