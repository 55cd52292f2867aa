// Which of the choices go into each job of a file.

import type { ConvertOptions, ReadOptions } from "../package/index.js";
import { type Choices, type Entry, state, type Typed } from "./state.js";
import { type Family, type Format, formatNamed, type Option, OPTIONS, targetsOf } from "./table.js";

/** For a file that cannot be read, it is the likely one: an option of its family may be what it needs. */
export function formatOf(entry: Entry): Format | undefined {
  if (entry.known) return formatNamed(entry.known.format);
  if (!entry.survey.fault || entry.isFolder) return undefined;
  const extension = entry.file.name.toLowerCase().replace(/\.(gz|zstd?)$/, "").split(".").pop();
  return formatNamed(String(entry.own.from || extension));
}

export function familyOf(entry: Entry): Family | undefined {
  return formatOf(entry)?.family;
}

export function choicesOf(entry: Entry): Choices | undefined {
  const family = familyOf(entry);
  return family && state.choices[family];
}

export function targetOf(entry: Entry): string | undefined {
  return choicesOf(entry)?.target;
}

/** Until the user picks a target, it is the first that suits the first file of the latest lot. */
export function settleTargets(): void {
  for (const entry of state.entries) {
    const [format, choices] = [formatOf(entry), choicesOf(entry)];
    if (!format || !choices || choices.targetLot >= entry.lot) continue;
    choices.target = targetsOf(format.family).find((other) => other !== format)?.name;
    choices.targetLot = entry.lot;
  }
}

/** Where the value of an option is kept. */
export function homeOf(option: Option, entry: Entry): Typed | undefined {
  if (option.name === "from") return entry.own;
  return option.isLimit ? state.limits : choicesOf(entry)?.options;
}

/** The items of an option that is a list. */
export function namesIn(typed?: string | boolean): string[] {
  return String(typed ?? "").split(",").map((name) => name.trim()).filter(Boolean);
}

function isForAnyFile(option: Option): boolean {
  return option.isLimit || option.name === "from";
}

function isRead(option: Option, entry: Entry): boolean {
  const format = formatOf(entry);
  return format ? option.reads.includes(format.name) : isForAnyFile(option);
}

export function applies(option: Option, entry: Entry): boolean {
  const isWritten = (name: string) => name === targetOf(entry) || (name === "gz" && choicesOf(entry)?.gzip);
  return isRead(option, entry) || option.writes.some(isWritten);
}

/** Those of the `wanted` options that are set. The package checks their values. */
function given(entry: Entry, wanted: (option: Option) => boolean): ReadOptions {
  const [typed, options]: Typed[] = [{ ...choicesOf(entry)?.options, ...state.limits, ...entry.own }, {}];
  for (const option of OPTIONS) {
    const raw = typed[option.name];
    const value = typeof raw === "string" ? raw.trim() : raw;
    if (value && wanted(option)) options[option.name] = value;
  }
  return options;
}

export function surveyOptions(entry: Entry): ReadOptions {
  return given(entry, isForAnyFile);
}

export function readOptions(entry: Entry): ReadOptions {
  const options = given(entry, (option) => isForAnyFile(option) || isRead(option, entry));
  // Then the origin is the target's.
  if (!options.cellSize && convertOptions(entry).toUnits) delete options.origin;
  return options;
}

export function convertOptions(entry: Entry): ConvertOptions {
  const to = `${targetOf(entry)}${choicesOf(entry)?.gzip ? ".gz" : ""}`;
  return { ...given(entry, (option) => isForAnyFile(option) || applies(option, entry)), to };
}
