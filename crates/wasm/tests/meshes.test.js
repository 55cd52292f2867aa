// readMeshes, in Node.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { deltapack, fixture, ROOT } from "./common.js";

const { convert, readMeshes } = await import(pathToFileURL(join(ROOT, "target/npm/index.js")));

const CORNERS = `<Coordinate point="0 0 0, 1 0 0, 0 1 0"/>`;
const scene = (nodes) => `<X3D><Scene>${nodes}</Scene></X3D>`;
const rounded = (numbers) => Array.from(numbers, (number) => Number(number.toFixed(3)));

test("meshes are in world space, with linear colours", async () => {
  const [face, line] = await readMeshes(
    scene(`<Transform translation="10 0 0"><Shape DEF="Lid">
      <Appearance><Material diffuseColor="1 0.5 0" transparency="0.25"/></Appearance><TriangleSet>${CORNERS}</TriangleSet>
    </Shape></Transform>
    <Shape><LineSet vertexCount="3">${CORNERS}<ColorRGBA color="0.5 0 0 0.5, 1 1 1 1, 1 1 1 1"/></LineSet></Shape>`),
  );
  assert.deepEqual([face.positions, face.triangles], [Float32Array.of(10, 0, 0, 11, 0, 0, 10, 1, 0), Uint32Array.of(0, 1, 2)]);
  assert.deepEqual([face.name, rounded(face.color), face.opacity, face.solid], ["Lid", [1, 0.214, 0], 0.75, true]);
  assert.deepEqual([face.colors, face.normals, face.exactPositions], [undefined, undefined, undefined]);
  assert.deepEqual([line.lines, line.triangles.length], [Uint32Array.of(0, 1, 1, 2), 0]);
  assert.deepEqual([line.colorSize, rounded(line.colors.slice(0, 4))], [4, [0.214, 0, 0, 0.5]]);
});

test("a texture is shared, and starts with its bottom row", async () => {
  const shape = `<Shape DEF="a"><Appearance><PixelTexture image="1 2 1 16 32" repeatS="false"/></Appearance><Box/></Shape>`;
  const [first, second] = await readMeshes(scene(`${shape}<Shape USE="a"/>`));
  const data = Uint8Array.of(16, 16, 16, 255, 32, 32, 32, 255);
  assert.deepEqual(first.texture, { data, width: 1, height: 2, repeats: [false, true] });
  assert.equal(first.texture, second.texture);
  assert.equal(first.uv.length / 2, first.positions.length / 3);
});

test("what is left out or moved is a warning", async () => {
  const far = `<Transform translation="6e6 0 0"><Shape><PointSet><Coordinate point="0.125 0 0, 1 0 0"/></PointSet></Shape></Transform>`;
  const meshes = await readMeshes(scene(`<Shape><Text/></Shape>${far}`));
  assert.match(meshes.warnings.join("\n"), /^input: the meshes leave out 1 text\n.*exactPositions$/);
  assert.equal(meshes[0].exactPositions[0], 6_000_000.125);
});

test("bad input is refused, though sizes have only 32 bits here", async () => {
  const refusal = (geometry, expected) => assert.rejects(readMeshes(scene(`<Shape>${geometry}</Shape>`)), expected);
  await refusal(`<IndexedFaceSet DEF="Lid" coordIndex="0 1 3">${CORNERS}</IndexedFaceSet>`, /IndexedFaceSet `Lid`: coordIndex\[2\] is 3/);
  await refusal(`<ElevationGrid xDimension="65536" zDimension="65536"/>`, { kind: "memory-limit" });
  await refusal(`<Box/><Appearance><PixelTexture image="65536 65536 1"/></Appearance>`, { kind: "invalid" });
  await assert.rejects(readMeshes("data_a _b.c 1"), { kind: "unsupported" });
});

test("each kind of geometry gives the .glb that the binary does", async () => {
  for (const name of readdirSync(fixture("x3d/meshes"))) {
    const path = fixture(`x3d/meshes/${name}`);
    const { bytes } = await convert(readFileSync(path), { to: "glb" });
    assert.deepEqual(Buffer.from(bytes), deltapack("convert", path, "-", "--to", "glb"), name);
  }
});
