// Converting the shown file or all of them, and saving the result.

import { changed } from "./changes.js";
import { type Download, Failure } from "./jobs.js";
import { survey } from "./reading.js";
import { Runner } from "./runner.js";
import { convertOptions, familyOf, readOptions } from "./settings.js";
import type { Outcome } from "./slot.js";
import { type Archive, type Entry, state } from "./state.js";
import { downloadZip } from "./vendor/zip.js";

export const ARCHIVE_NAME = "converted.zip";
/** How long a browser gets to start on a download. */
const SAVING_MS = 60_000;

const converter = new Runner();

/** All that goes into the archive. */
export function archiveInputs(): unknown {
  return state.entries.map((entry) => [entry.id, convertOptions(entry)]);
}

/** What came of converting the file with the options as they are now. */
export function conversionOf(entry: Entry): Outcome<Download> {
  return entry.conversion.outcome(convertOptions(entry));
}

function convert(entry: Entry): Promise<Outcome<Download>> {
  const [options, reading] = [convertOptions(entry), readOptions(entry)];
  const mayBeEmpty = entry.survey.fault || reading.only || reading.drop || reading.block || reading.region;
  const job = { ...options, checked: mayBeEmpty ? reading : undefined };
  entry.conversion.allowRetry();
  return entry.conversion.fill(options, (signal) => converter.run("convert", entry.file, job, signal));
}

export async function convertShown(): Promise<void> {
  const entry = state.shown;
  if (!entry || !familyOf(entry) || state.archive.isRunning) return;
  // A second click would save it twice.
  if (entry.conversion.isRunning && entry.conversion.has(convertOptions(entry))) return;
  state.archive.clear();
  changed();
  const { value } = await convert(entry);
  if (value) save(value.blob, value.name);
}

export async function convertAll(): Promise<void> {
  if (state.archive.isRunning) return;
  const { entries } = state;
  state.archive.clear();
  // Until a file has been read, it is not known which options are its own.
  const surveyed = await state.archive.fill("reading", async (signal) => {
    for (const [done, entry] of entries.entries()) {
      state.progress = { done, total: entries.length };
      if (entry.survey.fault?.kind === "cancelled") entry.survey.allowRetry();
      if (!signal.aborted) await survey(entry);
    }
    return { converted: 0, failed: 0, warned: 0 };
  });
  if (surveyed.fault) return;
  const { value } = await state.archive.fill(archiveInputs(), pack);
  if (value?.blob) save(value.blob, ARCHIVE_NAME);
}

async function pack(signal: AbortSignal): Promise<Archive> {
  // All are queued at once, so that each has the options as they were at the click.
  const jobs = state.entries.map((entry) => ({ entry, ended: familyOf(entry) && convert(entry) }));
  const [downloads, progress] = [[] as Download[], (state.progress = { done: 0, total: jobs.length })];
  for (const { entry, ended } of jobs) {
    const download = (await ended)?.value;
    if (signal.aborted) throw new Failure({ kind: "cancelled" });
    if (state.entries.includes(entry)) {
      progress.done++;
      if (download) downloads.push(download);
    }
    changed();
  }
  const taken = new Set<string>();
  const members = downloads.map(({ name, blob }) => ({ name: unusedName(name, taken), input: blob }));
  return {
    blob: members.length > 0 ? await downloadZip(members).blob() : undefined,
    converted: downloads.length,
    failed: progress.done - downloads.length,
    warned: downloads.filter(({ warnings }) => warnings.length > 0).length,
  };
}

/** `a.cif` and `a.cif.gz` both become `a.bcif`, and many disks take `A.bcif` for that too. */
function unusedName(wanted: string, taken: Set<string>): string {
  // On Windows a backslash would lead into another folder.
  const plain = wanted.replaceAll("\\", "_");
  let name = plain;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = plain.replace(/\.\w+(\.gz)?$/, ` (${number})$&`);
  taken.add(name.toLowerCase());
  return name;
}

function save(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVING_MS);
}

/** Stops converting, or else whatever is being done for the shown file. */
export function cancel(): void {
  const conversions = [state.archive, ...state.entries.map((entry) => entry.conversion)];
  const others = [state.picture, ...(state.shown?.slots ?? [])];
  for (const slot of conversions.some((slot) => slot.isRunning) ? conversions : others) slot.cancel();
}
