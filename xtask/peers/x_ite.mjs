// Drives X_ITE in headless Chromium. `npm install x_ite playwright-core` has put both into DIR.
// The browser is $CHROMIUM, or `chromium` on the PATH.
//
//   x_ite.mjs DIR load FILE...      writes FILE.json: {"xml": the scene as X_ITE holds it} or {"error": why not}
//   x_ite.mjs DIR draw FILE...      also writes FILE.png
//   x_ite.mjs DIR measure FILE...   writes {"shapes": those of x_ite_shapes.mjs} in place of the XML
//
// The page can reach this script's own server and nothing else. The number of refused requests is printed.

import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { delimiter, extname, join, resolve } from "node:path";
import process from "node:process";

import { measureShapes } from "./x_ite_shapes.mjs";

/**
 * @typedef {{ request(): { url(): string }, continue(): Promise<void>, abort(): Promise<void> }} Route
 * @typedef {{ toXMLString(): string, rootNodes: Parameters<typeof measureShapes>[0] }} Scene
 * @typedef {{
 *   createX3DFromString(text: string): Promise<Scene>,
 *   replaceWorld(scene: Scene): Promise<void>,
 *   nextFrame(): Promise<void>,
 *   viewAll(transitionTime: number): void,
 *   setBrowserOption(name: string, value: boolean): void,
 * }} Player
 */

const [dir, task, ...files] = process.argv.slice(2);
if (!["load", "draw", "measure"].includes(task)) throw new Error(`unknown task ${task}`);
const { chromium } = createRequire(resolve(dir, "package.json"))("playwright-core");
const assets = resolve(dir, "node_modules/x_ite/dist");

const PAGE = `<!DOCTYPE html><script src="/x_ite.min.js"></script>
<body style="margin: 0"><x3d-canvas splashScreen="false" style="width: 100vw; height: 100vh"></x3d-canvas>`;

/** @type {Record<string, string>} */
const CONTENT_TYPES = { ".js": "text/javascript", ".css": "text/css" };

/** How long one scene may take, in milliseconds. Without a graphics card, drawing is slow. */
const PATIENCE = 120_000;

/** Serves the page and X_ITE's own files, and returns the server with its origin. */
async function serve() {
  const server = createServer((request, response) => {
    // Parsing resolves every `..`, so the path stays inside the folder.
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    if (pathname === "/") return void response.writeHead(200, { "content-type": "text/html" }).end(PAGE);
    const type = CONTENT_TYPES[extname(pathname)] ?? "application/octet-stream";
    readFile(join(assets, pathname)).then(
      (body) => response.writeHead(200, { "content-type": type }).end(body),
      () => response.writeHead(404).end(),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { server, origin: `http://127.0.0.1:${port}` };
}

/** @returns {string} */
function findChromium() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error("install chromium, or set CHROMIUM to the browser's path");
  return found;
}

/**
 * Runs in the page: loads a scene, and returns it as X_ITE writes it, or its shapes.
 * @param {{ text: string, task: string, patience: number }} job
 * @returns {Promise<object>}
 */
async function loadInPage({ text, task, patience }) {
  const { X3D } = /** @type {{ X3D: (() => Promise<void>) & { getBrowser(): Player } & Parameters<typeof measureShapes>[1] }} */ (
    /** @type {unknown} */ (globalThis)
  );
  const load = async () => {
    await X3D();
    const player = X3D.getBrowser();
    // The files that a scene refers to are not there, and X_ITE can wait for one without end.
    player.setBrowserOption("LoadUrlObjects", false);
    const scene = await player.createX3DFromString(text);
    if (task === "measure") return { shapes: measureShapes(scene.rootNodes, X3D) };
    const xml = scene.toXMLString();
    if (task === "draw") {
      await player.replaceWorld(scene);
      await player.nextFrame();
      player.viewAll(0);
      for (let frame = 0; frame < 5; frame++) await player.nextFrame();
    }
    return { xml };
  };
  /** @type {Promise<never>} */
  const timeout = new Promise((_, reject) => setTimeout(() => reject(new Error("it took too long")), patience));
  return Promise.race([load(), timeout]);
}

const { server, origin } = await serve();
const browser = await chromium.launch({
  executablePath: findChromium(),
  // No name resolves, which also stops what the browser would fetch for itself.
  args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--enable-unsafe-swiftshader"],
});
let refused = 0;
try {
  // X_ITE draws all the time, which costs little in a tiny window.
  const viewport = task === "draw" ? { width: 640, height: 480 } : { width: 16, height: 16 };
  const context = await browser.newContext({ serviceWorkers: "block", viewport });
  await context.route("**/*", (/** @type {Route} */ route) => {
    if (new URL(route.request().url()).origin === origin) return route.continue();
    refused++;
    return route.abort();
  });
  await context.routeWebSocket(/./, (/** @type {{ close(): Promise<void> }} */ socket) => {
    refused++;
    return socket.close();
  });
  const page = await context.newPage();
  await page.goto(origin);
  await page.addScriptTag({ content: String(measureShapes) });
  for (const file of files) {
    const job = { text: readFileSync(file, "utf8"), task, patience: PATIENCE };
    const seen = await page.evaluate(loadInPage, job).catch((/** @type {unknown} */ error) => ({ error: String(error) }));
    writeFileSync(`${file}.json`, JSON.stringify(seen));
    if (task === "draw") await page.screenshot({ path: `${file}.png`, timeout: PATIENCE });
  }
} finally {
  await browser.close();
  server.close();
}
process.stdout.write(`${refused}\n`);
