// readVoxels and the voxel options, in Node.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { deltapack, fixture, ROOT } from "./common.js";

const { convert, inspect, readVoxels } = await import(pathToFileURL(join(ROOT, "target/npm/index.js")));

const TABLE = "x,y,z,r,g,b,heat,id,w[0],w[1],__proto__\n1,2,3,255,0,9,0.5,9007199254740993,-1,2,7\n-4,5,6,1,2,3,1,0,3,4,8\n";

test("each attribute is an array of its own type", async () => {
  const { count, positions, attributes, sizes, rgba } = await readVoxels(TABLE);
  assert.equal(count, 2);
  assert.deepEqual(positions, new Int32Array([-4, 5, 6, 1, 2, 3]));
  assert.deepEqual(rgba, new Uint8Array([1, 2, 3, 255, 255, 0, 9, 255]));
  assert.deepEqual(attributes.heat, new Float64Array([1, 0.5]));
  assert.deepEqual(attributes.id, new BigUint64Array([0n, 9007199254740993n]));
  assert.deepEqual([attributes.w, sizes.w], [new Int8Array([3, 4, -1, 2]), 2]);
  assert.deepEqual(Object.keys(attributes), ["color", "heat", "id", "w", "__proto__"]);
});

test("a region and some attributes can be chosen", async () => {
  const region = [new Int32Array([2, 1, 0]), [3, 2, 4]];
  const flag = readFileSync(fixture("flvc/samples/flag.vox"));
  assert.deepEqual((await readVoxels(flag, { region })).rgba, new Uint8Array([0, 0, 255, 255]));
  const { attributes, rgba } = await readVoxels(TABLE, { only: "heat", region: "0,0,0:9,9,9" });
  assert.deepEqual([attributes, rgba], [{ heat: new Float64Array([0.5]) }, undefined]);
});

test("a cloud is described without a cell size, and comes back in its units", async () => {
  const cloud = "x,y,z\n10.02,20.0,-30.5\n";
  assert.deepEqual((await inspect(cloud, { preview: true })).extent.min, [10.02, 20, -30.5]);
  const { bytes, notes } = await convert(cloud, { to: "flvc", cellSize: 0.01, origin: [10, 20, -30] });
  assert.match(notes[0], /toUnits: 0.01 origin: "10,20,-30"/);
  const back = await convert(bytes, { to: "csv", toUnits: 0.01, origin: "10,20,-30" });
  assert.equal(new TextDecoder().decode(back.bytes), cloud);
});

test("a grid goes through FLVC as it does with the command", async () => {
  const path = fixture("flvc/numpy/grid-fortran.npy");
  const { bytes } = await convert(readFileSync(path), { to: "flvc" });
  assert.deepEqual(Buffer.from((await convert(bytes, { to: "npy" })).bytes), deltapack("convert", path, "-", "--to", "npy"));
});
