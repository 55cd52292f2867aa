// Drives Mol*, which `npm install molstar` has put into DIR.
//
//   molstar.mjs DIR read FILE...          writes FILE.json, in the form that read_cif.py describes
//   molstar.mjs DIR build FILE...         writes FILE.Molstar.json, as read_structure.py describes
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
 * The properties of the atoms of every model in a text or binary file, which may be gzipped.
 * @param {string} path
 */
async function atoms(path) {
  const { trajectoryFromCCD, trajectoryFromMmCIF } = load("mol-model-formats/structure/mmcif");
  const { ungzip } = load("mol-util/zip/zip");
  const { SyncRuntimeContext } = load("mol-task/execution/synchronous");
  const stored = new Uint8Array(readFileSync(path));
  const bytes = path.endsWith(".gz") ? await ungzip(SyncRuntimeContext, stored) : stored;
  const parsed = await CIF.parse(path.endsWith(".cif") ? readFileSync(path, "utf8") : bytes).run();
  if (parsed.isError) throw new Error(parsed.toString());
  const block = parsed.result.blocks[0];
  const trajectory = await (block.categories.atom_site ? trajectoryFromMmCIF : trajectoryFromCCD)(block).run();
  /** @type {Record<string, unknown[]>} */
  const properties = {};
  for (let frame = 0; frame < trajectory.frameCount; frame++) {
    const { atomicHierarchy, atomicConformation, modelNum } = trajectory.getFrameAtIndex(frame);
    const { atoms, residues, chains } = atomicHierarchy;
    const { atomId, occupancy, B_iso_or_equiv, x, y, z } = atomicConformation;
    const columns = { ...atoms, ...residues, ...chains, atomId, occupancy, B_iso_or_equiv };
    /** @type {Record<string, ArrayLike<unknown>>} */
    const arrays = { x, y, z, modelNum: [modelNum] };
    for (const [name, column] of Object.entries(columns)) {
      if (column.value) arrays[name] = Array.from({ length: column.rowCount }, (_, row) => column.value(row));
    }
    for (const [name, values] of Object.entries(arrays)) {
      // Mol* reads `nan` in text as 0, so NaN counts as that.
      const plain = Array.from(values, (value) => (typeof value === "number" ? Math.fround(value || 0) : value));
      properties[name] = (properties[name] ?? []).concat(plain);
    }
  }
  if (!properties.x?.length) throw new Error("no atoms");
  return properties;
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
} else if (task === "build") {
  for (const path of args) writeFileSync(`${path}.Molstar.json`, JSON.stringify(await atoms(path).catch(String)));
} else if (task === "decode") {
  await printFastest(args[0], () => decode(args[1]));
} else if (task === "convert") {
  await printFastest(args[0], async () => writeFileSync(args[2], await convert(args[1])));
} else if (task === "text") {
  writeFileSync(args[1], await convert(args[0], true));
} else {
  throw new Error(`unknown task ${task}`);
}
