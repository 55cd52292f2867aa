// `deltapack/x_ite` in a page of a user's.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { deltapack, redScene, redShare, scratchFolder, start } from "./common.js";

const xml = join(scratchFolder(), "red.x3d");
writeFileSync(xml, redScene());
const binary = (to, dialect) => deltapack("convert", xml, "-", "--to", to, "--dialect", dialect);
// With `?late`, the canvas has loaded its scene, or given up on it, by the time of the call.
const pageOf = (source) => `<!DOCTYPE html><script src="x_ite/x_ite.min.js"></script>
  <x3d-canvas src="${source}" splashScreen="false" style="width: 160px; height: 120px"
    onload="window.state = 'loaded'" onerror="window.state = 'failed'"></x3d-canvas>
  <script type="module">
    import { register } from "./package/x_ite.js";
    while (location.search && !window.state) await new Promise((resolve) => setTimeout(resolve, 10));
    // A scene without a binary part may have loaded already, and is not loaded again.
    if (${source !== "plain.x3d"}) window.state = "registered";
    register(X3D);
  </script>`;

const scenes = {
  "portable.x3db": binary("x3db", "portable"),
  "vtk.x3db": binary("x3db", "vtk"),
  "standard.x3db.gz": binary("x3db.gz", "standard"),
  "inline.x3d": `<X3D profile="Immersive" version="3.3"><Scene><Inline url='"portable.x3db"'/></Scene></X3D>`,
  "plain.x3d": redScene(),
};
const files = { ...scenes, "cut.x3db": scenes["portable.x3db"].subarray(0, 200) };
const pages = Object.fromEntries(Object.keys(files).map((name) => [`${name}.html`, pageOf(name)]));
const { context, site, requests, elsewhere, stop } = await start({ ...files, ...pages });
after(stop);

async function open(t, path, state) {
  const [page, messages] = [await context.newPage(), []];
  t.after(() => page.close());
  page.on("console", (message) => messages.push(message.text()));
  await page.goto(site + path);
  const isRegistered = () => X3D.GoldenGate.getParsers()[0].name === "BinaryParser";
  await page.waitForFunction(isRegistered);
  await page.waitForFunction((state) => window.state === state, state);
  return { page, messages };
}

const paths = Object.keys(scenes).map((name) => `${name}.html`);
for (const path of [...paths, "portable.x3db.html?late", "inline.x3d.html?late", "plain.x3d.html?late"]) {
  test(`X_ITE draws ${path}`, async (t) => {
    const { page } = await open(t, path, "loaded");
    await page.evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) await X3D.getBrowser().nextFrame();
    });
    assert.ok((await redShare(page, "x3d-canvas")) > 0.1);
  });
}

test("a broken scene fails to load, with its place", async (t) => {
  const { messages } = await open(t, "cut.x3db.html", "failed");
  assert.match(messages.join("\n"), /cut\.x3db: .*at byte 0x/);
});

test("only the small module was loaded", () => {
  assert.deepEqual([...new Set(requests.filter((path) => /generated.*wasm$/.test(path)))], ["/site/package/generated/x3d_bg.wasm"]);
  assert.deepEqual(elsewhere, []);
});
