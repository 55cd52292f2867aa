// The target and the options.

import { changed } from "../changes.js";
import { applies, choicesOf, familyOf, homeOf, namesIn } from "../settings.js";
import { type Entry, state } from "../state.js";
import { describe, type Option, OPTIONS, targetsOf } from "../table.js";
import { type Control, CONTROLS } from "./controls.js";
import { build, element, write } from "./dom.js";
import { addedLines, faultOf } from "./findings.js";
import { type Line, optionsIn, spelled } from "./messages.js";

/** How long after the last key the file is read again. */
const TYPING_MS = 400;

const target = element<HTMLSelectElement>("to");
const gzip = element<HTMLInputElement>("gzip");
let typing: number | undefined;

export function renderForm(entry: Entry): void {
  const [family, choices] = [familyOf(entry), choicesOf(entry)];
  element("settings").hidden = entry.isFolder || (!entry.known && !entry.survey.fault && !hasFocus());
  element("target").hidden = !family;
  build(target, family, () => (family ? targetsOf(family) : []).map(({ name }) => new Option(`.${name}: ${describe(name)}`, name)));
  if (target.value !== choices?.target) target.value = choices?.target ?? "";
  gzip.checked = choices?.gzip ?? false;

  const lines = addedLines(entry);
  for (const control of CONTROLS) renderControl(control, entry, lines);
  const set = OPTIONS.filter((option) => applies(option, entry) && valueOf(option, entry));
  write(element("set"), set.length > 0 ? `set: ${set.map(({ label }) => label).join(", ")}` : "");
}

function hasFocus(): boolean {
  return element("settings").contains(document.activeElement);
}

function valueOf(option: Option, entry: Entry): string | boolean {
  return homeOf(option, entry)?.[option.name] ?? "";
}

function renderControl({ option, box, field, hint }: Control, entry: Entry, lines: Line[]): void {
  const value = valueOf(option, entry);
  box.hidden = !applies(option, entry);
  if (field instanceof HTMLInputElement && option.kind === "switch") field.checked = Boolean(value);
  else if (field.value !== value) field.value = String(value);
  const line = lines.find((it) => concerns(it, option, entry));
  field.setAttribute("aria-invalid", String(line?.tone === "error"));
  hint.className = `hint ${line?.tone ?? ""}`;
  build(hint, [line, entry.id], () => (line ? spelled(line, entry) : [`${option.help}.`]));
}

function concerns({ message }: Line, option: Option, entry: Entry): boolean {
  const [named, value] = [optionsIn(message), String(valueOf(option, entry)).trim()];
  if (named.length > 0) return named[0] === option;
  if (!value) return false;
  if (option.kind === "names" && quotes(message.join(""), value)) return true;
  const isUnexplained = faultOf(entry)?.kind === "nothing-left" && message.length === 0;
  return isUnexplained && (option.kind === "names" || option.name === "region");
}

/** Whether `text` has one of the listed `names` in quotes. */
function quotes(text: string, names: string): boolean {
  return namesIn(names).some((name) => ['"', "`"].some((mark) => text.includes(mark + name + mark)));
}

/** Runs `edit` on the shown file when the element has an event of that type. */
function on(source: HTMLElement, type: string, edit: (entry: Entry) => void): void {
  source.addEventListener(type, () => {
    if (state.shown) edit(state.shown);
    changed();
  });
}

on(target, "input", (entry) => Object.assign(choicesOf(entry) ?? {}, { target: target.value, targetLot: Infinity }));
on(gzip, "input", (entry) => Object.assign(choicesOf(entry) ?? {}, { gzip: gzip.checked }));
on(element("clear"), "click", (entry) => {
  for (const option of OPTIONS) delete homeOf(option, entry)?.[option.name];
});
for (const { option, field } of CONTROLS) {
  on(field, "input", (entry) => {
    const isSwitch = field instanceof HTMLInputElement && option.kind === "switch";
    Object.assign(homeOf(option, entry) ?? {}, { [option.name]: isSwitch ? field.checked : field.value });
    clearTimeout(typing);
    state.isTyping = !isSwitch && option.kind !== "word";
    typing = setTimeout(() => {
      state.isTyping = false;
      changed();
    }, TYPING_MS);
  });
}
