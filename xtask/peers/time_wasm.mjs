// Prints the least seconds that the JavaScript package in DIR takes to read a file and give every column, with
// its mask. METHOD is `toTyped`, or `toArray` for a string in each row.
//
//   time_wasm.mjs DIR METHOD RUNS FILE

import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

/**
 * @typedef {Record<string, () => unknown>} Column
 * @typedef {{ blocks: { categories: { columns: Column[] }[] }[] }} File
 */

const [dir, method, runs, path] = process.argv.slice(2);
/** @type {{ readCif(bytes: Uint8Array): Promise<File> }} */
const { readCif } = await import(pathToFileURL(join(dir, "index.js")).href);

let fastest = Infinity;
for (let run = 0; run < Number(runs); run++) {
  const start = process.hrtime.bigint();
  const file = await readCif(readFileSync(path));
  const columns = file.blocks.flatMap((block) => block.categories.flatMap((category) => category.columns));
  const decoded = columns.map((column) => [column[method](), column.mask()]);
  fastest = Math.min(fastest, Number(process.hrtime.bigint() - start) / 1e9);
  if (decoded.length === 0) throw new Error("no column was read");
}
process.stdout.write(`${fastest}\n`);
