// The bar at the foot of the window: the buttons that convert, and what came of them. It grows upwards only.

import { changed } from "../changes.js";
import { ARCHIVE_NAME, archiveInputs, cancel, conversionOf, convertAll, convertShown } from "../converting.js";
import { familyOf } from "../settings.js";
import { type Archive, type Entry, state } from "../state.js";
import { counted, inDigits } from "../words.js";
import { element, link, say, write } from "./dom.js";
import { addedLines, faultOf } from "./findings.js";
import { lineOf, renderLines } from "./messages.js";

const TICK_MS = 250;

let ticking: number | undefined;

export function renderBar(entry: Entry): void {
  const { value: archive, fault } = state.archive.outcome(archiveInputs());
  const task = taskOf(entry);
  const lines = fault ? [lineOf(fault)] : addedLines(entry);
  renderLines(element("error"), lines.filter(({ tone }) => tone === "error"), entry);
  renderLines(element("remarks"), lines.filter(({ tone }) => tone !== "error"), entry);
  renderProgress(task);
  renderResult(entry, archive);
  const isStuck = ["cancelled", "unloaded"].includes(faultOf(entry)?.kind ?? state.picture.fault?.kind ?? "");
  element("retry").hidden = !isStuck || task !== undefined;
  element<HTMLButtonElement>("submit").disabled = !familyOf(entry);
  // A button that is disabled outright loses the focus.
  for (const id of ["submit", "all"]) element(id).setAttribute("aria-disabled", String(state.archive.isRunning));
  element("all").hidden = state.entries.length < 2;
}

/** What the user is waiting for, and since when. */
function taskOf(entry: Entry): [string, number] | undefined {
  const { archive, picture, progress } = state;
  const other = state.entries.find(({ conversion }) => conversion.isRunning);
  const tasks: [string, number | undefined][] = [
    [`Converting ${inDigits(Math.min(progress.done + 1, progress.total))} of ${inDigits(progress.total)}`, archive.since],
    ["Converting", entry.conversion.since],
    [`Converting ${other?.file.name}`, other?.conversion.since],
    ["Reading", entry.survey.since ?? entry.reading.since],
    ["Drawing", picture.since],
  ];
  return tasks.find((task): task is [string, number] => task[1] !== undefined);
}

function renderProgress(task?: [string, number]): void {
  clearTimeout(ticking);
  element("busy").hidden = !task;
  if (!task) return;
  const seconds = Math.floor((Date.now() - task[1]) / 1000);
  write(element("task"), seconds > 0 ? `${task[0]}… ${seconds} s` : `${task[0]}…`);
  // Only `render` may hide it, which waits for a pressed button.
  ticking = setTimeout(changed, TICK_MS);
}

function renderResult(entry: Entry, archive?: Archive): void {
  const own = state.archive.isRunning ? undefined : conversionOf(entry).value;
  const anchor = element<HTMLAnchorElement>("download");
  if (archive) link(anchor, archive.blob, ARCHIVE_NAME);
  else link(anchor, own?.blob, own?.name);
  say("sizes", archive ? tally(archive) : own && `${counted(entry.file.size, "byte")} → ${counted(own.blob.size, "byte")}`);
  element("result").hidden = !archive && !own;
  element("result").className = archive?.failed ? "error" : "";
}

function tally({ converted, failed, warned }: Archive): string {
  const parts = [`${counted(converted, "file")} converted`];
  if (warned > 0) parts.push(`${inDigits(warned)} with warnings`);
  if (failed > 0) parts.push(`${inDigits(failed)} failed and left out`);
  return parts.join(", ") + (warned + failed > 0 ? "; choose a file in the list to see why" : "");
}

element("form").addEventListener("submit", (event) => {
  event.preventDefault();
  void convertShown();
});
element("all").addEventListener("click", () => void convertAll());
element("cancel").addEventListener("click", () => {
  cancel();
  element("name").focus({ preventScroll: true });
});
element("retry").addEventListener("click", () => {
  const wasConverting = state.shown?.conversion.fault !== undefined;
  for (const slot of [state.picture, ...(state.shown?.slots ?? [])]) slot.allowRetry();
  element("name").focus({ preventScroll: true });
  if (wasConverting) void convertShown();
  changed();
});
