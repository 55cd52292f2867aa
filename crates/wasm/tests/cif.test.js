// How names find things. The Rust crate and the Python package run the same table of cases.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { fixture, ROOT } from "./common.js";

const { convert, readCif } = await import(pathToFileURL(join(ROOT, "target/npm/index.js")));

const cases = JSON.parse(readFileSync(fixture("binarycif/names.json")));
const text = cases.text.join("\n");
const inputs = [text, (await convert(text, { to: "bcif" })).bytes];
const files = await Promise.all(inputs.map((input) => readCif(input)));
const word = (column) => column.toStrings()[0];

/** `find` must give `expected`, or throw if that is null. */
function expect(find, expected, asked) {
  if (expected === null) assert.throws(find, { kind: "usage", message: /^there is no / }, asked);
  else assert.equal(find(), expected, asked);
}

test("blocks are found", () => {
  for (const file of files) {
    for (const [asked, expected] of cases.blocks) expect(() => file.block(asked).name, expected, asked);
  }
});

test("categories and their columns are found", () => {
  for (const file of files) {
    for (const [category, asked, expected] of cases.columns) {
      expect(() => word(file.blocks[0].category(category).column(asked)), expected, `${category} ${asked}`);
    }
  }
});

test("tags are found in a file, and in one block", () => {
  for (const file of files) {
    for (const [asked, expected] of cases.tags) {
      expect(() => word(file.column(asked)), expected, asked);
      assert.equal(file.has(asked), expected !== null, asked);
    }
    const found = file.blocks.map((block) => block.has("entry.id") && word(block.column("entry.id")));
    assert.deepEqual(found, [false, "twin", "TWIN", "prefixed", "umlaut"]);
  }
});

test("a selection picks all that matches", async () => {
  for (const input of inputs) {
    for (const [options, expected] of cases.selections) {
      const { blocks, warnings } = await readCif(input, options);
      const columns = blocks.flatMap((block) => block.categories).flatMap((category) => category.columns);
      assert.deepEqual([columns.map(word).join(" "), warnings], [expected, []]);
    }
  }
});

test("a name that is no string is a TypeError", () => {
  for (const method of ["block", "column", "has"]) assert.throws(() => files[0][method](5), TypeError);
});

test("each method gives its type of array", async () => {
  const file = await readCif("data_A loop_ _a.n _a.x _a.s 1 0.5 p 2 ? q");
  const [n, x, s] = file.blocks[0].categories[0].columns;
  assert.deepEqual([n.toTyped(), n.toFloat64Array()], [Int32Array.of(1, 2), Float64Array.of(1, 2)]);
  assert.deepEqual([x.toTyped(), x.toFloat32Array()], [Float64Array.of(0.5, NaN), Float32Array.of(0.5, NaN)]);
  assert.deepEqual(s.toTyped(), { table: ["p", "q"], codes: Uint8Array.of(0, 1) });
});
