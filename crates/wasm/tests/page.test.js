// The page, in Chromium.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { after, afterEach, test } from "node:test";

import { deltapack, fixture, redScene, redShare, scratchFolder, start } from "./common.js";

const folder = scratchFolder();
const { context, site, requests, elsewhere, stop } = await start();
after(stop);
afterEach(() => assert.deepEqual(elsewhere, []));

async function open(t) {
  const [page, errors] = [await context.newPage(), []];
  page.on("pageerror", (error) => errors.push(error.message));
  t.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(site);
  return page;
}

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function drop(page, ...paths) {
  const files = paths.map((path) => [basename(path), [...readFileSync(path)]]);
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of files) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, files);
  await idle(page);
}

const idle = (page) => page.locator("#busy").waitFor({ state: "hidden" });
const drawn = (page) => page.locator("iframe[data-drawn]").waitFor();

async function downloaded(page, trigger) {
  const [download] = await Promise.all([page.waitForEvent("download"), trigger()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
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
    const printed = `${deltapack("inspect", path)}`.trimEnd().split("\n").slice(1);
    assert.equal(await page.locator("#report").textContent(), printed.join("\n"));
    await page.getByLabel("Convert to").selectOption(to);
    const expected = deltapack("convert", path, "-", "--to", to);
    assert.deepEqual(await downloaded(page, () => page.locator("#submit").click()), { name, bytes: expected });
    const sizes = [readFileSync(path), expected].map(({ length }) => `${length.toLocaleString("en")} bytes`);
    assert.equal(await page.locator("#sizes").textContent(), sizes.join(" → "));
  });
}

test("an .x3db is drawn", async (t) => {
  const page = await open(t);
  await drop(page, saved("red.x3db", deltapack("convert", saved("red.x3d", redScene()), "-", "--to", "x3db")));
  await drawn(page);
  assert.ok((await redShare(page, "iframe")) > 0.1);
});

test("each sample loads", async (t) => {
  const page = await open(t);
  await page.getByText("Protein helix").click();
  await page.locator("#report", { hasText: "_atom_site" }).waitFor();
  await page.getByText("X3D knot").click();
  await drawn(page);
  await page.getByText("Voxel lighthouse").click();
  await page.waitForFunction(() => document.querySelector("#picture img")?.naturalWidth > 0);
  assert.equal(await page.locator("#opened button").count(), 3);
});

test("a broken file gives its message, and the next one works", async (t) => {
  const page = await open(t);
  await drop(page, saved("bad.cif", "data_A\n_a.b 'open\n"), fixture("binarycif/helix.cif"));
  const message = "bad.cif: _a.b at line 2, column 6: the quote is not closed on its line";
  assert.equal(await page.getByRole("alert").textContent(), message);
  await page.getByRole("button", { name: "helix.cif" }).click();
  await page.locator("#report").waitFor();
  assert.equal(await page.locator("#error").isVisible(), false);
});

test("a warning is shown, and its option can be set", async (t) => {
  const [page, path] = [await open(t), fixture("flvc/samples/flag.vox")];
  await drop(page, path);
  await page.getByLabel("Convert to").selectOption("qef");
  await downloaded(page, () => page.locator("#submit").click());
  assert.match(await page.locator("#remarks").textContent(), /swapUp turns it upright/);
  await page.getByText("Options").click();
  await page.getByLabel("swapUp").check();
  await idle(page);
  const { bytes } = await downloaded(page, () => page.locator("#submit").click());
  assert.deepEqual(bytes, deltapack("convert", path, "-", "--to", "qef", "--swap-up"));
});

test("text from a file stays text", async (t) => {
  const [page, markup] = [await open(t), "<img src=x onerror=alert(1)>"];
  const word = markup.replaceAll(" ", "/");
  await drop(page, saved(`${markup}.cif`, `data_${word} _${word}.a 1`), saved("bad.cif", `data_A ${word}`));
  assert.equal(await page.locator("#name").textContent(), `${markup}.cif`);
  assert.ok((await page.locator("#report").textContent()).includes(word));
  assert.equal(await page.locator("img").count(), 0);
  await page.getByRole("button", { name: "bad.cif" }).click();
  await page.locator("#error", { hasText: word }).waitFor();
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
  await drop(page, saved("active.x3d", scene));
  await drawn(page);
  await page.locator("iframe").click();
  assert.ok((await redShare(page, "iframe")) > 0.05);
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
  await (await chooser).setFiles(fixture("binarycif/helix.cif"));
  await page.locator("#submit").waitFor();
  // The report, the target, gzip, the options, the button.
  for (const key of ["Tab", "Tab", "Tab", "Space", "Tab", "Tab"]) await page.keyboard.press(key);
  assert.equal((await downloaded(page, () => page.keyboard.press("Enter"))).name, "helix.bcif.gz");
  await page.getByText("Options").click();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
});

test("long work shows progress, and can be cancelled", async (t) => {
  const page = await open(t);
  await page.locator("#files").setInputFiles(saved("long.cif", `data_A loop_ _a.b\n${"1.5 x 7\n".repeat(5e6)}`));
  await page.locator("progress").waitFor();
  await page.getByRole("button", { name: "Cancel" }).dispatchEvent("click");
  assert.equal(await page.getByRole("alert").textContent(), "Cancelled.");
  await page.getByRole("button", { name: "Read it again" }).click();
  await page.locator("#report", { hasText: "15000000 rows" }).waitFor();
});
