// What the tests share. They need `cargo xtask wasm` to have run, and $DELTAPACK to name the binary.
// Some read the corpus at $CORPUS.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, extname, join, resolve } from "node:path";

import { chromium } from "playwright-core";
import { PNG } from "pngjs";

export const ROOT = resolve(import.meta.dirname, "../../..");
export const fixture = (path) => join(ROOT, "fixtures", path);
export const corpus = (path) => resolve(ROOT, process.env.CORPUS ?? "../shared/corpus", path);

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "deltapack-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  return folder;
}

/** A new project that has installed the packed package, and a way to run a program in it. */
export function project() {
  const folder = scratchFolder();
  const inFolder = (program, ...args) => execFileSync(program, args, { cwd: folder, encoding: "utf8" }).trim();
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  inFolder("npm", "install", "--offline", "--no-audit", inFolder("npm", "pack", "--silent", join(ROOT, "target/npm")));
  return { folder, inFolder };
}

/** What the binary prints. It throws unless the exit status is 0. */
export function deltapack(...args) {
  const binary = process.env.DELTAPACK ?? join(ROOT, "target/debug/deltapack");
  return execFileSync(binary, args, { stdio: ["ignore", "pipe", "pipe"], maxBuffer: Infinity });
}

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };

/**
 * Serves the page in `folder` below /site/, with `more` files by their names, and starts a browser. One that is undefined is missing.
 * `requests` gets each path that was asked for, and `elsewhere` each URL outside the `origins`, which is refused.
 */
export async function start(more = {}, folder = join(ROOT, "target/web")) {
  const [requests, elsewhere] = [[], []];
  const server = createServer(async (request, response) => {
    requests.push(request.url);
    // Parsing resolves every `..`, so the path stays inside the folder.
    const name = new URL(request.url, "http://localhost").pathname.replace("/site/", "") || "index.html";
    const body = name in more ? more[name] : (await readFile(join(folder, name)).catch(() => undefined));
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    response.writeHead(body === undefined ? 404 : 200, { "content-type": type }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    // No name resolves, which also stops what the browser would fetch for itself.
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--enable-unsafe-swiftshader"],
  });
  const context = await browser.newContext({ viewport: { width: 1100, height: 900 } });
  // Without a graphics card, drawing is slow.
  context.setDefaultTimeout(120_000);
  const origins = [origin];
  const isElsewhere = (url) => url.protocol !== "blob:" && !origins.includes(url.origin);
  await context.route(isElsewhere, (route) => {
    elsewhere.push(route.request().url());
    return route.abort();
  });
  return { context, site: `${origin}/site/`, requests, origins, elsewhere, stop: () => browser.close().then(() => server.close()) };
}

/** The pixels of an element as the user sees them, each as red, green and blue. */
export async function pixelsOf(page, selector) {
  const { data, width, height } = PNG.sync.read(await page.locator(selector).screenshot());
  return { width, height, pixels: Array.from({ length: width * height }, (_, at) => [data[4 * at], data[4 * at + 1], data[4 * at + 2]]) };
}

export const isRed = ([red, green, blue]) => red > 100 + Math.max(green, blue);

/** The share of an element's pixels in which red stands out. */
export async function redShare(page, selector) {
  const { pixels } = await pixelsOf(page, selector);
  return pixels.filter(isRed).length / pixels.length;
}

/** A red square before the default viewpoint. Its arrays are long enough to be compressed. */
export function redScene(more = "") {
  const corners = [[-2, -2], [2, -2], [2, 2], [-2, 2]];
  const layers = [...Array(50).keys()];
  const points = layers.flatMap((layer) => corners.map(([x, y]) => `${x} ${y} ${-layer / 64}`));
  const faces = layers.map((layer) => `${corners.map((_, corner) => 4 * layer + corner).join(" ")} -1`);
  return `<X3D profile="Immersive" version="3.3"><Scene>${more}<Shape>
    <Appearance><Material diffuseColor="1 0 0"/></Appearance>
    <IndexedFaceSet coordIndex="${faces.join(" ")}"><Coordinate point="${points.join(", ")}"/></IndexedFaceSet>
  </Shape></Scene></X3D>`;
}
