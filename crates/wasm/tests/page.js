// Using the page as a person does.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach } from "node:test";

import { scratchFolder, start } from "./common.js";

/** Files that are served in the place of the page's own. */
export const served = {};
export const { context, site, requests, elsewhere, stop } = await start(served);
const folder = scratchFolder();
after(stop);
afterEach(() => assert.deepEqual(elsewhere, []));

/** A new page, with these files opened. It must end without an error in its scripts. */
export async function open(t, ...paths) {
  const [page, errors] = [await context.newPage(), []];
  page.on("pageerror", (error) => errors.push(error.message));
  t.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(site);
  if (paths.length > 0) await pick(page, ...paths);
  return page;
}

export async function pick(page, ...paths) {
  await page.locator("#files").setInputFiles(paths);
  await page.waitForFunction(() => !document.querySelector("#opened").textContent.includes("reading…"));
}

export function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export const idle = (page) => page.locator("#busy").waitFor({ state: "hidden" });
export const drawn = (page) => page.locator("#picture[data-drawn]").waitFor();
export const field = (page, option) => page.locator(`[data-option="${option}"]`);
export const openOptions = (page) => page.locator("#options summary").click();
export const choose = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** The text of an element, once it matches. */
export async function said(page, selector, hasText) {
  await page.locator(selector, { hasText }).waitFor();
  return page.locator(selector, { hasText }).textContent();
}

export async function downloaded(page, trigger = () => page.locator("#submit").click()) {
  const [download] = await Promise.all([page.waitForEvent("download"), trigger()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** The names of all that the page saves from now on. */
export function downloadsOf(page) {
  const names = [];
  page.on("download", (download) => names.push(download.suggestedFilename()));
  return names;
}
