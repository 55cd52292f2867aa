// The packed package under each bundler, and the manual's recipes, in Chromium.

import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";

import { deltapack, fixture, project, redScene, redShare, ROOT, start } from "./common.js";

const tools = join(import.meta.dirname, "users/node_modules");
const tool = (name) => import(pathToFileURL(createRequire(`${tools}/`).resolve(name)));
const [esbuild, vite, { default: webpack }] = await Promise.all(["esbuild", "vite", "webpack"].map(tool));

const { folder, inFolder } = project();
symlinkSync(join(tools, "three"), join(folder, "node_modules/three"));
const served = {};
const { context, site, origins, elsewhere, stop } = await start(served);
after(stop);
afterEach(() => assert.deepEqual(elsewhere, []));

const helix = fixture("binarycif/helix.cif");
const EXPECTED = [...deltapack("convert", helix, "-", "--to", "bcif")].join();
const ADVICE = /did not load .*call init with .*"deltapack\/deltapack\.wasm"/;

function written(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** A program that converts a file. With a `suffix` for the paths of the modules, it hands them to `init`. */
function program(suffix) {
  const loading = `import wasm from "deltapack/deltapack.wasm${suffix}";
    import small from "deltapack/x_ite.wasm${suffix}";
    init(wasm);
    const player = initPlayer(small);`;
  return written("main.js", `import { convert, init } from "deltapack";
    import { init as initPlayer } from "deltapack/x_ite";
    ${suffix === undefined ? "const player = undefined;" : loading}
    Promise.all([convert(${JSON.stringify(readFileSync(helix, "utf8"))}, { to: "bcif" }), player])
      .then(([{ bytes }]) => bytes.join(), (error) => error.message)
      .then((result) => console.log(globalThis.result = result));`);
}

/** Serves what a bundler has put in the folder `name`, and gives its URL. */
function publish(name, script = '<script type="module" src="main.js"></script>') {
  served[`${name}/index.html`] = `<!DOCTYPE html>${script}`;
  for (const file of readdirSync(join(folder, name), { recursive: true })) {
    if (statSync(join(folder, name, file)).isFile()) served[`${name}/${file}`] = readFileSync(join(folder, name, file));
  }
  return `${site}${name}/index.html`;
}

async function visit(t, url) {
  const page = await context.newPage();
  t.after(() => page.close());
  const failed = new Promise((_, reject) => page.on("pageerror", reject));
  await page.goto(url);
  const result = await Promise.race([failed, page.waitForFunction(() => window.result)]);
  return { page, result: await result.jsonValue() };
}

const resultAt = async (t, url) => (await visit(t, url)).result;
const VITE = { root: folder, configFile: false, logLevel: "error", base: "./" };
written("index.html", '<!DOCTYPE html><script type="module" src="main.js"></script>');

test("Vite's dev server works with init, and without it the error says so", async (t) => {
  for (const suffix of ["?url", undefined]) {
    program(suffix);
    const server = await (await vite.createServer({ ...VITE, server: { host: "127.0.0.1", port: 0, hmr: false, ws: false } })).listen();
    t.after(() => server.close());
    origins.push(new URL(server.resolvedUrls.local[0]).origin);
    const result = await resultAt(t, origins.at(-1));
    if (suffix) assert.equal(result, EXPECTED);
    else assert.match(result, ADVICE);
  }
});

test("Vite's build works with init and without", async (t) => {
  for (const suffix of ["?url", undefined]) {
    program(suffix);
    await vite.build({ ...VITE, build: { outDir: "vite" } });
    assert.equal(await resultAt(t, publish("vite")), EXPECTED);
  }
});

test("webpack needs nothing", async (t) => {
  const stats = await promisify(webpack)({ mode: "production", entry: program(), output: { path: join(folder, "webpack") } });
  assert.equal(stats.hasErrors(), false, stats.toString());
  assert.equal(await resultAt(t, publish("webpack", '<script src="main.js"></script>')), EXPECTED);
});

function bundle(entry, name, options) {
  const loading = { loader: { ".wasm": "file" }, publicPath: `/site/${name}` };
  return esbuild.build({ entryPoints: [entry], bundle: true, outdir: join(folder, name), logLevel: "error", ...loading, ...options });
}

for (const format of ["esm", "iife"]) {
  test(`esbuild as ${format} works with init, and without it the error says so`, async (t) => {
    const script = format === "iife" ? '<script src="main.js"></script>' : undefined;
    await bundle(program(""), format, { format });
    assert.equal(await resultAt(t, publish(format, script)), EXPECTED);
    await bundle(program(), format, { format });
    assert.match(await resultAt(t, publish(format, script)), ADVICE);
  });
}

test("esbuild for Node works with init, and without it the error says so", async () => {
  const forNode = { platform: "node", target: "node20", outExtension: { ".js": ".cjs" }, loader: { ".wasm": "binary" } };
  await bundle(program(""), "node", forNode);
  assert.equal(inFolder("node", "node/main.cjs"), EXPECTED);
  await bundle(program(), "node", forNode);
  assert.match(inFolder("node", "node/main.cjs"), ADVICE);
});

/** Bundles the code that the manual has under `heading` between two pieces of our own, with a red `scene.x3db` beside it. */
async function recipe(heading, before, after, html) {
  const code = readFileSync(join(ROOT, "docs/javascript.md"), "utf8").split(`### ${heading}\n`)[1].split(/```(?:js)?/)[1];
  const loading = 'import { init } from "deltapack"; import wasm from "deltapack/deltapack.wasm"; init(wasm);';
  await bundle(written("main.js", [loading, before, code, after].join("\n")), heading, { format: "esm" });
  served[`${heading}/scene.x3db`] = deltapack("convert", written("red.x3d", redScene()), "-", "--to", "x3db", "--dialect", "vtk");
  return publish(heading, `<body>${html}<script type="module" src="main.js"></script>`);
}

test("the manual's recipe shows a scene in three.js", async (t) => {
  const before = 'import * as THREE from "three"; const scene = new THREE.Scene().add(new THREE.AmbientLight(0xffffff, 3));';
  const after = `const camera = new THREE.PerspectiveCamera(45, 2).translateZ(10);
    new THREE.WebGLRenderer({ canvas: document.querySelector("canvas"), preserveDrawingBuffer: true }).render(scene, camera);
    window.result = true;`;
  const { page } = await visit(t, await recipe("three.js", before, after, "<canvas></canvas>"));
  assert.ok((await redShare(page, "canvas")) > 0.1);
});

test("the manual's recipe shows a scene in x3dom", async (t) => {
  served["x3dom.js"] = readFileSync(join(tools, "x3dom/x3dom.js"));
  const html = `<script src="../x3dom.js"></script><x3d width="300px" height="150px"><scene>
    <inline data-url="scene.x3db" onload="setTimeout(() => window.result = true, 1000)"></inline></scene></x3d>`;
  const { page } = await visit(t, await recipe("x3dom", "", "", html));
  assert.ok((await redShare(page, "canvas")) > 0.1);
});
