// Runs Khronos's validator. `npm install gltf-validator` has put it into DIR.
//
//   validate_glb.mjs DIR FILE...   writes FILE.faults.json: a line for each error

import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import process from "node:process";

/** @typedef {{ severity: number, pointer?: string, message: string }} Issue */

const ERROR = 0;

const [dir, ...files] = process.argv.slice(2);
const validator = createRequire(resolve(dir, "package.json"))("gltf-validator");
for (const file of files) {
  /** @type {Issue[]} */
  const issues = (await validator.validateBytes(new Uint8Array(readFileSync(file)), { maxIssues: 0 })).issues.messages;
  const errors = issues.filter(({ severity }) => severity === ERROR);
  writeFileSync(`${file}.faults.json`, JSON.stringify(errors.map(({ pointer, message }) => `${pointer}: ${message}`)));
}
