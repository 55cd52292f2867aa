// Faults and remarks in the page's words. An option that they name becomes a button that leads to its control.

import type { Fault, Message, Remarks } from "../jobs.js";
import { applies } from "../settings.js";
import type { Entry } from "../state.js";
import { type Option, OPTIONS } from "../table.js";
import { rounded } from "../words.js";
import { reveal } from "./controls.js";
import { build, create } from "./dom.js";

export interface Line {
  tone: "error" | "warning" | "note";
  /** What it means, and what to do. */
  lead?: string;
  message: Message;
}

const LEADS: Partial<Record<Fault["kind"], string>> = {
  cancelled: "Cancelled.",
  empty: "The file holds nothing. Its download or copy may have failed: get it again.",
  folder: "This is a folder. Open it, select the files inside, and drop those.",
  internal: "deltapack itself has failed on this file. Please report it.",
  invalid: "The file is damaged, or was cut off. Get it again, or mend it at this place.",
  "nothing-left": "The options leave nothing to convert.",
  "out-of-memory": "The file is too large for a browser. Convert it with the deltapack command.",
  truncated: "The file ends too early. It was probably cut off in a download or a copy: get it again.",
  unloaded: "The converter did not load. Check your connection, and try again.",
  unreadable: "The browser cannot read this. It may be a folder, or a file that has moved or changed: choose the file again.",
};

export function lineOf({ kind, message = [] }: Fault): Line {
  const hasRemedy = kind === "invalid" && optionsIn(message).length > 0;
  return { tone: "error", lead: hasRemedy ? undefined : LEADS[kind], message };
}

export function linesOf(remarks?: Remarks): Line[] {
  const inTone = (tone: Line["tone"], messages: Message[] = []) => messages.map((message) => ({ tone, message }));
  return [...inTone("warning", remarks?.warnings), ...inTone("note", remarks?.notes)];
}

/** Those of `lines` that are not among the `others`. */
export function besides(lines: Line[], others: Line[]): Line[] {
  const known = new Set(others.map(({ message }) => JSON.stringify(message)));
  return lines.filter(({ message }) => !known.has(JSON.stringify(message)));
}

export function optionsIn(message: Message): Option[] {
  return message.flatMap((piece) => (typeof piece === "string" ? [] : OPTIONS.filter(({ flag }) => flag === piece[0])));
}

export function renderLines(target: HTMLElement, lines: Line[], entry: Entry): void {
  const offered = lines.flatMap(({ message }) => optionsIn(message).map((option) => applies(option, entry)));
  build(target, [lines, offered, entry.id], () =>
    lines.map((line) => create("p", { className: line.tone }, ...spelled(line, entry))),
  );
}

export function spelled({ lead, message }: Line, entry: Entry): (Node | string)[] {
  const pieces = message.map((piece, at) => {
    if (typeof piece !== "string") return advice(piece, entry);
    // The page has the name at the top.
    const own = at === 0 && piece.startsWith(`${entry.file.name}: `) ? piece.slice(entry.file.name.length + 2) : piece;
    return own.replace(LONG_NUMBER, shortened);
  });
  return lead ? [lead, " ", create("small", {}, ...pieces)] : pieces;
}

/** A number of many places, unless it is part of a name. */
const LONG_NUMBER = /(?<![\w."`])\d+\.\d{6,}(e-?\d+)?(?![\w"`]|\.\w)/g;

function shortened(number: string): string {
  // 1.0000001 must not pass for whole.
  return Number(rounded(Number(number))) === Number(number) ? number : `≈${rounded(Number(number))}`;
}

function advice([flag, value]: [string, string], entry: Entry): Node | string {
  const option = OPTIONS.find((it) => it.flag === flag);
  if (!option) return "the deltapack command";
  const words = value ? `${option.label}: ${value}` : option.label;
  if (!applies(option, entry)) return `“${words}”`;
  const onclick = () => reveal(option, ["X", "NAME"].includes(value) ? "" : value);
  return create("button", { type: "button", className: "advice", onclick }, words);
}
