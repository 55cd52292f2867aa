// The page, in Chromium: opening files, and what it says of them.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { corpus, deltapack, fixture, redScene, redShare } from "./common.js";
import { choose, context, downloaded, downloadsOf, drawn, open, openOptions, pick, requests, said, saved, served } from "./page.js";

const helix = fixture("binarycif/helix.cif");

/** Drags files or folders from the desktop onto the page. */
async function drop(page, ...files) {
  const [devTools, data] = [await context.newCDPSession(page), { items: [], files, dragOperationsMask: 1 }];
  for (const type of ["dragEnter", "dragOver", "drop"]) await devTools.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
}

function factsOn(page) {
  return page.locator("#facts > div").evaluateAll((facts) => Object.fromEntries(facts.map(({ children }) => [...children].map((it) => it.textContent))));
}

for (const [sample, to, name] of [
  ["binarycif/helix.cif", "bcif", "helix.bcif"],
  ["x3d/samples/vtk-export.x3db", "x3d", "vtk-export.x3d"],
  ["x3d/knot.x3db", "glb", "knot.glb"],
  ["flvc/samples/flag.vox", "flvc", "flag.flvc"],
]) {
  test(`${sample} is dropped, described, converted and downloaded`, async (t) => {
    const [page, path] = [await open(t), fixture(sample)];
    await drop(page, path);
    await page.getByText("Encodings and bytes").click();
    const printed = `${deltapack("inspect", path)}`.trimEnd().split("\n").slice(1);
    assert.equal(await page.locator("#report").innerText(), printed.join("\n"));
    await page.getByLabel("Convert to").selectOption(to);
    const expected = deltapack("convert", path, "-", "--to", to);
    assert.deepEqual(await downloaded(page), { name, bytes: expected });
    const sizes = [readFileSync(path), expected].map(({ length }) => `${length.toLocaleString("en")} bytes`);
    assert.equal(await page.locator("#sizes").textContent(), sizes.join(" → "));
    assert.deepEqual(await downloaded(page, () => page.locator("#download").click()), { name, bytes: expected });
  });
}

test("each sample loads", async (t) => {
  const page = await open(t);
  for (const [sample, name] of [["Protein helix", "helix.cif"], ["X3D knot", "knot.x3db"], ["Voxel lighthouse", "lighthouse.flvc"]]) {
    await page.getByText(sample).click();
    await said(page, "#name", name);
    await drawn(page);
  }
  assert.equal(await page.locator("#opened li").count(), 3);
});

test("a summary comes first, and the encodings are one click further", async (t) => {
  const page = await open(t, corpus("binarycif/py-mmcif/1aki.bcif"));
  assert.match(await page.locator("#title").textContent(), /^THE STRUCTURE OF THE ORTHORHOMBIC FORM OF HEN EGG-WHITE LYSOZYME/);
  const { Method, Resolution, Chains, Atoms } = await factsOn(page);
  assert.deepEqual([Method, Resolution, Chains, Atoms], ["X-RAY DIFFRACTION", "1.5 Å", "1", "1,079"]);
  assert.equal(await page.locator("#report").isVisible(), false);
  await pick(page, corpus("binarycif/py-mmcif/1l2y.cif.gz"));
  assert.equal((await factsOn(page)).Models, "38");
  await pick(page, saved("square.x3d", redScene('<WorldInfo title="Red &amp; square"/>')));
  assert.deepEqual([await page.locator("#title").textContent(), await factsOn(page)], ["Red & square", { Shapes: "1", Triangles: "100" }]);
  await pick(page, saved("two.csv", "x,y,z,heat\n1,2,3,7\n2,4,6,8\n"));
  assert.deepEqual(await factsOn(page), { Voxels: "2", Size: "2 × 3 × 4", From: "1, 2, 3", Attributes: "heat" });
});

test("a broken file gives its message, and the next one works", async (t) => {
  const page = await open(t, saved("bad.cif", "data_A\n_a.b 'open\n"), helix);
  assert.equal(await page.locator("#error small").textContent(), "_a.b at line 2, column 6: the quote is not closed on its line");
  await choose(page, "helix.cif");
  await drawn(page);
  assert.equal(await page.locator("#error").textContent(), "");
});

test("a cut file, an empty one and a folder get plain words, and no download", async (t) => {
  const page = await open(t);
  const downloads = downloadsOf(page);
  const cut = (path) => saved(`cut-${basename(path)}`, readFileSync(fixture(path)).subarray(0, 300));
  for (const [path, words] of [
    [cut("binarycif/samples/dipeptide.bcif"), /ends too early.*get it again/],
    [cut("x3d/knot.x3db"), /ends too early/],
    [cut("flvc/samples/lighthouse.flvc"), /ends too early/],
    [saved("cut.cif.gz", gzipSync(readFileSync(helix)).subarray(0, 300)), /ends too early/],
    [saved("cut.cif", readFileSync(helix).subarray(0, 3000)), /was cut off. Get it again/],
    [saved("empty.cif", ""), /holds nothing.*get it again/],
    [saved("empty.cif.gz", gzipSync("\n")), /holds nothing/],
    [saved("empty.vl32", ""), /holds nothing/],
  ]) {
    await pick(page, path);
    assert.match(await page.locator("#error").textContent(), words, path);
    await page.locator("#submit").click();
    await said(page, "#opened li:last-child", "failed");
    assert.match(await page.locator("#error").textContent(), words, path);
  }
  await drop(page, dirname(helix));
  await said(page, "#error", "This is a folder. Open it");
  assert.deepEqual(downloads, []);
});

test("what fails to load gets plain words, and can be tried again", async (t) => {
  const missing = async (path, work) => {
    served[path] = undefined;
    await work().finally(() => delete served[path]);
  };
  await missing("page/state.js", async () => (await open(t)).getByText("The page has not started").waitFor());
  await missing("samples/helix.cif", async () => {
    const page = await open(t);
    await page.getByText("Protein helix").click();
    await said(page, "#notice", /helix.cif did not load. Check your connection/);
  });
  await missing("x_ite/x_ite.min.js", async () => said(await open(t, fixture("x3d/knot.x3db")), "#cover", "the viewer did not load"));
  for (const path of ["package/generated/full_bg.wasm", "page/worker/read.js"]) {
    const page = await open(t);
    await missing(path, () => pick(page, helix));
    await said(page, "#error", "The converter did not load. Check your connection");
    await choose(page, "Try again");
    await drawn(page);
  }
});

test("text from a file stays text", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  const word = markup.replaceAll(" ", "/");
  const page = await open(t, saved(`${markup}.cif`, `data_${word} _${word}.a 1 _struct.title ${word}`), saved("bad.cif", `data_A ${word}`));
  assert.equal(await page.locator("#name").textContent(), `${markup}.cif`);
  for (const id of ["#title", "#ticks", "#report"]) assert.ok((await page.locator(id).textContent()).includes(word), id);
  assert.equal(await page.locator("img").count(), 0);
  await choose(page, "bad.cif");
  await said(page, "#error", word);
  assert.equal(await page.locator("img").count(), 0);
});

test("a scene neither fetches nor runs anything", async (t) => {
  const [page, url] = [await open(t), `'"leak" "http://example.invalid/leak"'`];
  const textured = (texture) => `<Shape><Appearance>${texture}</Appearance><Box size=".1 .1 .1"/></Shape>`;
  const scene = redScene(`
    <ExternProtoDeclare name="Far" url=${url}/><ProtoInstance name="Far"/>
    <ProtoDeclare name="Wired">
      <ProtoInterface><field name="at" type="MFString" accessType="inputOutput" value=${url}/></ProtoInterface>
      <ProtoBody>${textured(`<ImageTexture><IS><connect nodeField="url" protoField="at"/></IS></ImageTexture>`)}</ProtoBody>
    </ProtoDeclare><ProtoInstance name="Wired"/>
    <ProtoInstance name="Inline"><fieldValue name="url" value=${url}/></ProtoInstance>
    <Inline url=${url}/><Background frontUrl=${url}/>${textured(`<ImageTexture url=${url}/>`)}
    <Sound><AudioClip url=${url}/></Sound>
    <Shape><Text string='"a"'><FontStyle family=${url}/></Text></Shape>
    <Anchor url=${url}><Shape><Appearance><Material transparency="1"/></Appearance><Box/></Shape></Anchor>
    <Script><![CDATA[ecmascript: function initialize() { top.document.title = "ran"; }]]></Script>`);
  await pick(page, saved("active.x3d", scene));
  await drawn(page);
  await page.locator("#picture").click();
  assert.ok((await redShare(page, "#picture")) > 0.05);
  assert.match(await page.locator("#caption").textContent(), /left out of the picture/);
  assert.deepEqual(requests.filter((path) => path.includes("leak")), []);
  assert.notEqual(await page.title(), "ran");
});

test("it works by keyboard alone, on a narrow screen", async (t) => {
  const page = await open(t);
  // The browser takes a moment to start reporting choosers.
  const chooser = page.waitForEvent("filechooser");
  await page.setViewportSize({ width: 320, height: 640 });
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  await (await chooser).setFiles(helix);
  await drawn(page);
  const tabTo = async (id) => {
    for (let count = 0; count < 10; count++) {
      await page.keyboard.press("Tab");
      if (await page.evaluate((id) => document.activeElement.id === id, id)) return;
    }
    assert.fail(`${id} is out of reach`);
  };
  await tabTo("gzip");
  await page.keyboard.press("Space");
  await tabTo("submit");
  assert.equal((await downloaded(page, () => page.keyboard.press("Enter"))).name, "helix.bcif.gz");
  await openOptions(page);
  assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= 320);
});

test("long work shows progress, and can be cancelled", async (t) => {
  const page = await open(t);
  await page.locator("#files").setInputFiles(saved("long.cif", `data_A loop_ _a.b\n${"1.5 x 7\n".repeat(5e6)}`));
  await page.locator("progress").waitFor();
  await page.getByRole("button", { name: "Cancel" }).dispatchEvent("click");
  await said(page, "#error", "Cancelled.");
  await choose(page, "Try again");
  await said(page, "#ticks", "15,000,000 rows");
});
