// The panel of the chosen file: reading it, and converting it.

import type { Remarks, Report } from "../package/index.js";
import { create, element, inBytes, say } from "./dom.js";
import { convertOptions, form, offer, readOptions, reset } from "./form.js";
import * as picture from "./picture.js";
import { Cancelled, Runner } from "./runner.js";

/** A dictionary's report has 200,000 lines, which take a browser seconds to lay out. */
const MAX_LINES = 5000;

const runner = new Runner();
const download = element<HTMLAnchorElement>("download");
let current: { file: File; report?: Report } | undefined;
/** Counts the tasks, so that one that was overtaken leaves the panel alone. */
let latest = 0;

export function showFile(file: File): void {
  current = { file };
  reset();
  element("file").hidden = false;
  say("name", file.name);
  element("name").focus();
  void during("Reading", read);
}

export function showError(message: string): void {
  element("file").hidden = false;
  form.hidden ||= !current;
  say("error", message);
}

async function read(): Promise<void> {
  if (!current) return;
  const shown = current;
  const [{ file }, options] = [shown, readOptions()];
  say("kind", inBytes(file.size));
  // The form waits for the first report, and then stays, so that it keeps the focus.
  form.hidden = !shown.report && !form.contains(document.activeElement);
  say("report");
  picture.clear();
  try {
    shown.report = await runner.run("inspect", file, options);
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    shown.report = undefined;
    offer();
    throw error;
  }
  const { report } = shown;
  say("kind", `${report.format}${report.gzipped ? ", gzipped" : ""}, ${inBytes(file.size)}`);
  const rest = report.lines.length > MAX_LINES ? [`and ${report.lines.length - MAX_LINES} more lines`] : [];
  say("report", [...report.lines.slice(1, MAX_LINES), ...rest].join("\n"));
  offer(report);
  form.hidden = false;
  listRemarks(report);
  // A file without a picture may still convert.
  await draw(file, report).catch((error: Error) => {
    if (error instanceof Cancelled) throw error;
    picture.clear(`There is no picture: ${error.message}`);
  });
}

async function draw(file: File, { family }: Report): Promise<void> {
  if (family === "x3d") {
    picture.showScene((await runner.run("convert", file, { ...readOptions(), to: "x3d" })).bytes);
  } else if (family === "voxel") {
    const { preview } = await runner.run("inspect", file, { ...readOptions(), preview: true });
    if (preview) picture.showPreview(preview);
  }
}

async function convert(): Promise<void> {
  if (!current) return;
  const { file } = current;
  const converted = await runner.run("convert", file, convertOptions());
  const { bytes, name } = converted;
  // Under a type that it can show, a browser might run what the file holds.
  download.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  download.download = download.textContent = name;
  say("sizes", `${inBytes(file.size)} → ${inBytes(bytes.length)}`);
  element("result").hidden = false;
  listRemarks(converted);
  download.click();
}

function listRemarks({ warnings, notes }: Remarks): void {
  const lines = [...warnings.map((text) => `Warning: ${text}`), ...notes];
  element("remarks").replaceChildren(...lines.map((textContent) => create("li", { textContent })));
}

/** Runs `work` under a sign of progress, and shows its error. */
async function during(doing: string, work: () => Promise<void>): Promise<void> {
  const [own, start] = [++latest, Date.now()];
  say("error");
  listRemarks({ warnings: [], notes: [] });
  element("result").hidden = true;
  URL.revokeObjectURL(download.href);
  const tick = () => {
    const seconds = Math.floor((Date.now() - start) / 1000);
    if (own === latest) say("task", seconds > 0 ? `${doing}… ${seconds} s` : `${doing}…`);
  };
  const timer = setInterval(tick, 250);
  tick();
  element("busy").hidden = false;
  try {
    await work();
  } catch (error) {
    if (own === latest) say("error", error instanceof Cancelled ? "Cancelled." : (error as Error).message);
  }
  clearInterval(timer);
  if (own !== latest) return;
  element("busy").hidden = true;
  form.hidden = false;
}

element("cancel").addEventListener("click", () => {
  runner.cancel();
  element("name").focus();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  void (current?.report ? during("Converting", convert) : during("Reading", read));
});
form.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLElement && "reads" in target.dataset) void during("Reading", read);
});
