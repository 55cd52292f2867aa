// Converts a file in a copy of the page, for `cargo xtask dist`.
// Usage: node convert_in_page.js FOLDER IN OUT

import { extname } from "node:path";

import { start } from "./common.js";

const [folder, from, to] = process.argv.slice(2);
const { context, site, stop } = await start({}, folder);
try {
  const page = await context.newPage();
  await page.goto(site);
  await page.locator("#files").setInputFiles(from);
  await page.locator("#picture[data-drawn]").waitFor();
  await page.getByLabel("Convert to").selectOption(extname(to).slice(1));
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator("#submit").click()]);
  await download.saveAs(to);
} finally {
  await stop();
}
