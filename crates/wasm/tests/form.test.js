// The page's form, in Chromium: options, clicks, and many files.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { corpus, deltapack, fixture } from "./common.js";
import { choose, downloaded, downloadsOf, drawn, field, idle, open, openOptions, pick, said, saved } from "./page.js";

const [helix, flag] = [fixture("binarycif/helix.cif"), fixture("flvc/samples/flag.vox")];
const large = corpus("binarycif/molstar/9a2f.bcif.gz");
const cloud = saved("cloud.csv", "x,y,z,nx\n0.30000000000000004,0.1,0.2,0.5\n1.2345678912345,2,3,0.25\n");
const converted = (path, ...flags) => deltapack("convert", path, "-", "--to", ...flags);
const offered = (page) => page.locator(".control:not([hidden]) [data-option]").evaluateAll((all) => all.map((it) => it.dataset.option));

/** Where each control lies on the screen. */
function layoutOf(page) {
  const boxes = (all) => all.map((it) => JSON.stringify(it.getBoundingClientRect()));
  return page.locator("#submit, #to, #picture, #options summary, [data-option], #ticks").evaluateAll(boxes);
}

/** Presses the mouse where the element is now, as a hand does. */
async function press(page, selector) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2, { delay: 80 });
}

/** The members of an archive, as another program reads them. */
function unzipped(bytes) {
  const program = "import json, sys, zipfile; it = zipfile.ZipFile(sys.argv[1]); print(json.dumps([[n, it.read(n).hex()] for n in it.namelist()]))";
  const members = JSON.parse(execFileSync("python3", ["-c", program, saved("all.zip", bytes)]));
  return members.map(([name, hex]) => [name, Buffer.from(hex, "hex")]);
}

for (const [path, option, value, flags] of [
  [large, "only", "entity,struct", ["cif", "--only"]],
  [cloud, "cellSize", "0.1", ["flvc", "--cell-size"]],
]) {
  for (const [width, pause] of [[1100, 0], [390, 380]]) {
    test(`a press of 80 ms, ${pause} ms after typing ${option}, downloads and moves nothing`, async (t) => {
      const page = await open(t);
      await page.setViewportSize({ width, height: 800 });
      await pick(page, path);
      await openOptions(page);
      await field(page, option).click();
      const before = await layoutOf(page);
      await page.keyboard.type(value);
      await page.waitForTimeout(pause);
      const { bytes } = await downloaded(page, () => press(page, "#submit"));
      assert.deepEqual(bytes, converted(path, ...flags, value));
      await drawn(page);
      await idle(page);
      assert.deepEqual(await layoutOf(page), before);
    });
  }
}

test("Enter converts while the picture is being made, and the summary and the picture stay", async (t) => {
  const page = await open(t, large);
  await openOptions(page);
  await field(page, "only").fill("entity");
  assert.equal((await downloaded(page, () => page.keyboard.press("Enter"))).name, "9a2f.cif");
  await drawn(page);
  assert.match(await page.locator("#facts").innerText(), /Atoms/);
  assert.match(await page.locator("#report").textContent(), /_entity/);
});

test("options that leave nothing give no download, and a message beside their field", async (t) => {
  for (const [path, option, value, words] of [
    [helix, "only", "atom_sit", /nothing to convert.*atom_sit/],
    [helix, "block", "other", /nothing to convert.*other/],
    [flag, "region", "900,0,0:901,1,1", /nothing to convert/],
  ]) {
    const page = await open(t, path);
    const downloads = downloadsOf(page);
    await openOptions(page);
    await field(page, option).fill(value);
    await press(page, "#submit");
    await said(page, `#hint-${option}`, words);
    await idle(page);
    assert.deepEqual([await field(page, option).getAttribute("aria-invalid"), downloads], ["true", []]);
  }
});

test("a misspelt name among good ones is pointed out beside its field", async (t) => {
  for (const [path, value] of [[helix, "atom_site, cel"], [flag, "color, cel"]]) {
    const page = await open(t, path);
    await openOptions(page);
    await field(page, "only").fill(value);
    await said(page, "#hint-only.warning", "cel");
  }
});

test("the link goes when an option changes", async (t) => {
  const page = await open(t, helix);
  await openOptions(page);
  const changes = [() => field(page, "decimals").fill("pdb"), () => page.locator("#gzip").check(), () => page.locator("#to").selectOption("cif")];
  for (const change of changes) {
    await downloaded(page);
    assert.equal(await page.locator("a[href^=blob]").count(), 2);
    await change();
    assert.equal(await page.locator("a[href^=blob]").count(), 0);
  }
});

test("an invalid option leaves the target, the focus and the other options as they were", async (t) => {
  const page = await open(t, helix);
  await page.locator("#to").selectOption("star");
  await openOptions(page);
  const before = await offered(page);
  await field(page, "maxMemory").fill("much");
  await said(page, "#hint-maxMemory", "cannot be `much`");
  assert.deepEqual(await offered(page), before);
  await page.keyboard.press("Control+A");
  await page.keyboard.type("1G");
  await said(page, "#hint-maxMemory", "What one file may expand into");
  assert.equal(await page.evaluate(() => document.activeElement.dataset.option), "maxMemory");
  assert.equal((await downloaded(page)).name, "helix.star");
});

test("only the options that apply are offered, and only those are used", async (t) => {
  const page = await open(t, helix, cloud, flag, fixture("x3d/samples/scene.x3d"));
  assert.deepEqual(await offered(page), ["numbers", "decimals", "only", "drop", "block", "from", "maxMemory"]);
  await choose(page, "scene.x3d");
  assert.deepEqual(await offered(page), ["dialect", "tolerance", "level", "from", "maxMemory", "maxDepth"]);
  await choose(page, "cloud.csv");
  await page.locator("#to").selectOption("npy");
  const common = ["from", "maxMemory", "maxVoxels"];
  assert.deepEqual(await offered(page), ["toUnits", "only", "drop", "region", "swapUp", "cellSize", "origin", "npy", ...common]);
  await openOptions(page);
  await field(page, "cellSize").fill("0.5");
  await choose(page, "flag.vox");
  await page.locator("#to").selectOption("vl32");
  assert.deepEqual(await offered(page), ["reduceColours", "only", "drop", "region", "swapUp", "hidden", "paletteIndex", ...common]);
  assert.deepEqual((await downloaded(page)).bytes, converted(flag, "vl32"));
  assert.equal(await page.locator("#remarks").textContent(), "");
});

test("advice names its control and opens it, and numbers have three digits", async (t) => {
  const page = await open(t, cloud);
  await page.locator("#to").selectOption("vox");
  await page.locator("#submit").click();
  assert.doesNotMatch(await said(page, "#error", "Cell size"), /cellSize|\d{5}/);
  await page.locator("#error button").click();
  await page.keyboard.type("0.1");
  await page.keyboard.press("Enter");
  await page.locator("#error").getByRole("button", { name: "Leave out: nx" }).click();
  assert.deepEqual((await downloaded(page)).bytes, converted(cloud, "vox", "--cell-size", "0.1", "--drop", "nx"));
  assert.match(await page.locator("#remarks").textContent(), /the largest move is ≈0.0346,/);
});

test("a file that cannot be read whole opens with an option", async (t) => {
  const path = saved("named.csv", "x,y,z,name\n1,2,3,first\n");
  const page = await open(t, path);
  await said(page, "#error", "name");
  await openOptions(page);
  await field(page, "drop").fill("name");
  await drawn(page);
  assert.deepEqual((await downloaded(page)).bytes, converted(path, "flvc", "--drop", "name"));
});

test("categories are ticked", async (t) => {
  const path = corpus("binarycif/py-mmcif/1aki.bcif");
  const page = await open(t, path);
  const tick = (name) => page.locator(`#ticks [value="${name}"]`);
  await tick("citation").uncheck();
  assert.deepEqual((await downloaded(page)).bytes, converted(path, "cif", "--drop", "citation"));
  await choose(page, "None");
  await said(page, "#error", "nothing to convert");
  for (const name of ["cell", "atom_site"]) await tick(name).check();
  assert.equal(await field(page, "only").inputValue(), "cell,atom_site");
  assert.deepEqual((await downloaded(page)).bytes, converted(path, "cif", "--only", "cell,atom_site"));
  await choose(page, "All");
  assert.equal(await page.locator("#ticks input:not(:checked)").count(), 0);
});

test("on a phone with the options open, progress, Cancel and errors are in view", async (t) => {
  const page = await open(t);
  await page.setViewportSize({ width: 360, height: 640 });
  await pick(page, large);
  await openOptions(page);
  const assertInView = async (selector) => {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    assert.ok(x >= 0 && y >= 0 && x + width <= 360 && y + height <= 640, selector);
  };
  await field(page, "decimals").fill("many");
  await page.keyboard.press("Enter");
  await said(page, "#error", "many");
  await assertInView("#error");
  await field(page, "decimals").fill("");
  await page.locator("#gzip").check();
  await press(page, "#submit");
  for (const selector of ["progress", "#cancel"]) await assertInView(selector);
  await press(page, "#cancel");
  await said(page, "#error", "Cancelled.");
});

test("options hold for a family, and all files go into one archive", async (t) => {
  const [dipeptide, knot] = [fixture("binarycif/samples/dipeptide.bcif"), fixture("x3d/knot.x3db")];
  const [twin, bad] = [saved("Helix.mmcif", readFileSync(helix)), saved("bad.cif", "data_A _a.b 'open\n")];
  const page = await open(t, helix, twin, dipeptide, bad, flag, knot);
  await openOptions(page);
  await field(page, "only").fill("atom_site");
  await page.locator("#gzip").check();
  await choose(page, "dipeptide.bcif");
  assert.deepEqual([await field(page, "only").inputValue(), await page.locator("#to").inputValue()], ["atom_site", "bcif"]);
  await choose(page, "Remove flag.vox");
  const { name, bytes } = await downloaded(page, () => page.locator("#all").click());
  const atoms = (path) => converted(path, "bcif.gz", "--only", "atom_site");
  const expected = [["helix.bcif.gz", atoms(helix)], ["Helix (2).bcif.gz", atoms(twin)], ["dipeptide.bcif.gz", atoms(dipeptide)]];
  assert.deepEqual([name, unzipped(bytes)], ["converted.zip", [...expected, ["knot.x3d", converted(knot, "x3d")]]]);
  assert.deepEqual(await page.locator("#opened .status").allTextContents(), ["done", "done", "done", "failed", "done"]);
  assert.match(await page.locator("#result").textContent(), /4 files converted, 1 failed/);
  while ((await page.locator("#opened li").count()) > 0) await page.locator("#opened .remove").first().click();
  assert.equal(await page.locator("#file").isVisible(), false);
});

test("a click with other options takes the place of a running conversion", async (t) => {
  const page = await open(t, large);
  await page.locator("#gzip").check();
  await page.locator("#submit").click();
  await page.locator("#gzip").uncheck();
  await page.locator("#to").selectOption("bcif");
  await page.locator("#submit").click();
  await said(page, "#download", "9a2f.bcif");
});

test("opening another file does not end a conversion", async (t) => {
  const page = await open(t, large);
  const { name } = await downloaded(page, async () => {
    await page.locator("#submit").click();
    await page.locator("#files").setInputFiles(flag);
  });
  assert.deepEqual([name, await page.locator("#name").textContent()], ["9a2f.cif", "flag.vox"]);
  await said(page, "#opened li:first-child", "done");
});
