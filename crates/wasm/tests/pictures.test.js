// The page's pictures, in Chromium, by their pixels.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";

import { corpus, deltapack, fixture, isRed, pixelsOf } from "./common.js";
import { choose, context, downloaded, drawn, field, idle, open, openOptions, pick, said, saved } from "./page.js";

const BACKDROP = [0x56, 0x62, 0x73];
const standsOut = (pixel) => pixel.some((channel, at) => Math.abs(channel - BACKDROP[at]) > 24);

/** The pixels that stand out, and the box around them. */
async function subjectOf(page) {
  await drawn(page);
  const { width, height, pixels } = await pixelsOf(page, "#picture");
  const [shown, box] = [[], { left: width, right: 0, top: height, bottom: 0 }];
  for (const [at, pixel] of pixels.entries()) {
    const [x, y] = [at % width, Math.floor(at / width)];
    // The outermost pixels are partly the page's.
    if (x < 1 || y < 1 || x > width - 2 || y > height - 2 || !standsOut(pixel)) continue;
    shown.push(pixel);
    Object.assign(box, { left: Math.min(box.left, x), right: Math.max(box.right, x), top: Math.min(box.top, y), bottom: y });
  }
  const margin = Math.min(box.left, box.top, width - 1 - box.right, height - 1 - box.bottom);
  return { shown, margin, width: (box.right - box.left) / height, height: (box.bottom - box.top) / height };
}

/** Something is drawn, it is not tiny, and no edge cuts it. */
async function assertWhole(page, name, leastPixels = 500) {
  const subject = await subjectOf(page);
  const { shown, margin, width, height } = subject;
  assert.ok(shown.length >= leastPixels && margin > 1 && Math.max(width, height) > 0.3, `${name}: ${[shown.length, margin, width, height]}`);
  return subject;
}

async function drag(page) {
  const { x, y } = await page.locator("#picture").boundingBox();
  await page.mouse.move(x + 100, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 170, y + 130, { steps: 2 });
  await page.mouse.up();
}

const scene = (content) => `<X3D profile="Interchange" version="3.3"><Scene>${content}</Scene></X3D>`;
const red = (geometry) => `<Shape><Appearance><Material diffuseColor="1 0 0"/></Appearance>${geometry}</Shape>`;
const CORNERS = '<Coordinate point="0 0 0, 1 0 0, 0 1 0"/>';

const SHAPELESS = ["00_EmptyScene.x3db", "AlarmClock.x3db", "Chopper.x3d", "Chopper.x3db", "RefractiveMaterial.x3db", "metadata.x3d"];

test("every scene of the corpus that has shapes is drawn whole", async (t) => {
  const page = await open(t);
  const folders = ["features", "vtk", "x3db", "xml"].map((folder) => corpus(`x3d/${folder}`));
  const paths = folders.flatMap((folder) => readdirSync(folder).filter((name) => /\.x3db?$/.test(name)).map((name) => `${folder}/${name}`));
  assert.ok(paths.length >= 48);
  for (const path of paths) {
    await t.test(path.split("/").slice(-2).join("/"), async () => {
      await pick(page, path);
      if (SHAPELESS.includes(basename(path))) return assert.match(await page.locator("#facts").textContent(), /Shapesnone/);
      if (basename(path) === "elevationgrid.x3db") await choose(page, "Draw the scene");
      await assertWhole(page, path, 50);
    });
  }
});

for (const [name, content, leastPixels] of [
  ["a small one, too near its camera", scene(`<Viewpoint position="0 0 0.1"/>${red('<Box size=".03 .03 .03"/>')}`)],
  ["a far one, behind its camera", scene(`<Viewpoint orientation="0 1 0 3"/><Transform translation="5e5 0 -5e6">${red("<Box/>")}</Transform>`)],
  ["one to walk in, without light", scene(`<NavigationInfo type='"WALK"' headlight="false"/><Fog visibilityRange=".1"/>${red("<Box/>")}`)],
  ["a face that looks away", scene(red(`<IndexedFaceSet coordIndex="2 1 0">${CORNERS}</IndexedFaceSet>`))],
  ["lines without an emissive colour", scene(red(`<IndexedLineSet coordIndex="0 1 2 0">${CORNERS}</IndexedLineSet>`)), 100],
  ["points without one", scene(red(`<PointSet>${CORNERS}</PointSet>`)), 12],
  ["text", scene(red(`<Text string='"Hello"'/>`))],
  ["names in lower case", scene(red("<Box/>")).replace(/<\/?[A-Z][a-z]|diffuseColor/g, (name) => name.toLowerCase())],
]) {
  test(`a scene is drawn: ${name}`, async (t) => {
    const { shown } = await assertWhole(await open(t, saved("scene.x3d", content)), name, leastPixels);
    assert.ok(shown.filter(isRed).length > shown.length / 4);
  });
}

test("the page asks before it draws many triangles, however few bytes they take", async (t) => {
  const doubled = (_, level) => `<Group DEF="g${level + 1}"><Group USE="g${level}"/><Group USE="g${level}"/></Group>`;
  const doubling = scene(`<Group DEF="g0">${red("<Box/>")}</Group>${Array.from({ length: 30 }, doubled).join("")}`);
  const page = await open(t, corpus("x3d/x3db/elevationgrid.x3db"), saved("doubling.x3d", doubling));
  await said(page, "#cover", "This scene has 2,092,034 triangles");
  await choose(page, "doubling.x3d");
  await said(page, "#cover", `This scene has ${(12 * (2 ** 31 - 1)).toLocaleString("en")} triangles`);
  assert.equal(await page.locator("#picture :is(iframe, canvas)").count(), 0);
});

test("each kind of picture turns by mouse, finger and key, and the download stays the same", async (t) => {
  const walk = saved("walk.x3d", scene(`<NavigationInfo type='"WALK"'/><TouchSensor/>${red("<Box/>")}`));
  for (const [path, to] of [[walk, "x3db"], [fixture("binarycif/helix.cif"), "bcif"], [fixture("flvc/samples/flag.vox"), "flvc"]]) {
    const page = await open(t, path);
    const devTools = await context.newCDPSession(page);
    const swipe = async () => {
      const { x, y } = await page.locator("#picture").boundingBox();
      for (const [type, ...places] of [["touchStart", 100], ["touchMove", 140], ["touchMove", 180], ["touchEnd"]]) {
        await devTools.send("Input.dispatchTouchEvent", { type, touchPoints: places.map((place) => ({ x: x + place, y: y + 100 })) });
      }
    };
    const views = [(await subjectOf(page)).shown.length];
    for (const turn of [() => drag(page), swipe, () => page.locator("#picture").press("ArrowDown"), () => choose(page, "Show all")]) {
      await turn();
      views.push((await subjectOf(page)).shown.length);
    }
    assert.deepEqual([new Set(views).size, views.at(-1)], [4, views[0]], path);
    await page.locator("#up").selectOption("x");
    assert.deepEqual((await downloaded(page)).bytes, deltapack("convert", path, "-", "--to", to));
  }
});

test("a voxel figure stands up, and with swapUp stands as the target's programs will show it", async (t) => {
  const rows = Array.from({ length: 24 }, (_, at) => `${at % 2},${at === 5 ? 9 : 0},${at}`);
  const tower = deltapack("convert", saved("tower.csv", `x,y,z\n${rows.join("\n")}`), "-", "--to", "vox");
  const page = await open(t, saved("tower.vox", tower));
  const stands = async () => {
    await idle(page);
    const { width, height } = await assertWhole(page, "the tower");
    return height > 1.5 * width;
  };
  await page.locator("#to").selectOption("qef");
  assert.equal(await stands(), true);
  await openOptions(page);
  await field(page, "swapUp").check();
  assert.equal(await stands(), true);
  await page.locator("#to").selectOption("vox");
  assert.equal(await stands(), false);
  await page.locator("#up").selectOption("y");
  assert.equal(await stands(), true);
  await field(page, "swapUp").uncheck();
  for (const [model, up] of [["chr_knight.vox", "z"], ["chr_knight.qb", "y"], ["teapot.vox", "z"]]) {
    await pick(page, saved(`${model}.flvc`, deltapack("convert", corpus(`flvc/models/${model}`), "-", "--to", "flvc")));
    await drawn(page);
    assert.equal(await page.locator("#up option").first().textContent(), `auto: ${up}`, model);
  }
});

test("float colours, labels, measures and clouds are drawn in colour", async (t) => {
  const page = await open(t);
  const table = (header, cells) => `x,y,z,${header}\n${Array.from({ length: 100 }, (_, at) => cells(at % 10, Math.floor(at / 10))).join("\n")}`;
  for (const [name, content, hasColours] of [
    ["float.csv", table("red,green,blue", (x, y) => `${x},${y},0,0.95,0.05,0.05`), (shown) => shown.filter(isRed).length > shown.length / 2],
    ["labels.csv", table("label", (x, y) => `${x},${y},0,${x % 3}`)],
    ["measure.csv", table("heat", (x, y) => `${x},${y},0,${x + y / 16}`)],
    ["survey.csv", table("heat", (x, y) => `${512000.25 + x / 3},${5412000 + y / 3},0.5,${x}`)],
  ]) {
    await pick(page, saved(name, content));
    const { shown } = await assertWhole(page, name);
    const strongest = (pixel) => pixel.indexOf(Math.max(...pixel));
    const hues = new Set(shown.filter((pixel) => Math.max(...pixel) > 60 + Math.min(...pixel)).map(strongest));
    assert.ok(hasColours ? hasColours(shown) : hues.size > 1, name);
  }
});

test("structures are drawn whole: chains, ensembles, beads and small molecules", async (t) => {
  const page = await open(t);
  const salt = "data_salt _cell_length_a 5.64(2) loop_ _atom_site_label _atom_site_fract_x _atom_site_fract_y _atom_site_fract_z Na1 0 0 0 Cl1 .5 0 0";
  for (const [path, caption] of [
    [corpus("binarycif/text/1a2c.cif.gz"), /coloured by chain/],
    [corpus("binarycif/text/1bna_confal_pyramids.cif.gz"), /coloured by chain/],
    [corpus("binarycif/py-mmcif/1l2y.bcif"), /first model/],
    [corpus("binarycif/molstar/9a2f.bcif.gz"), /coloured by chain/],
    [corpus("binarycif/python-ihm/PDBDEV_00000001_IHM.bcif.gz"), /Beads/],
    [corpus("binarycif/text/03F.cif.gz"), /zoom\. $/],
    [saved("salt.cif", salt), /zoom\. $/],
  ]) {
    await pick(page, path);
    await assertWhole(page, path);
    assert.match(await page.locator("#caption").textContent(), caption, path);
  }
  await pick(page, fixture("binarycif/samples/particles.star"));
  assert.equal(await page.locator("#figure").isVisible(), false);
});
