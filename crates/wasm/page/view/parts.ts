// A tick for each category or attribute. The ticks are another way to type the options `only` and `drop`.

import { changed } from "../changes.js";
import { choicesOf, familyOf, namesIn } from "../settings.js";
import { type Entry, state, type Typed } from "../state.js";
import { build, create, element, write } from "./dom.js";

const list = element("ticks");

function bare(name: string): string {
  return name.replace(/^_/, "").toLowerCase();
}

/** Whether `name` is the `part`, or one of its columns. */
function isWithin(name: string, part: string): boolean {
  return bare(name) === bare(part) || bare(name).startsWith(`${bare(part)}.`);
}

function isKept(part: string, options: Typed): boolean {
  const only = namesIn(options.only);
  const isDropped = namesIn(options.drop).some((name) => bare(name) === bare(part));
  return !isDropped && (only.length === 0 || only.some((name) => isWithin(name, part)));
}

function tick(part: string, all: string[], options: Typed): void {
  const [only, drop] = [namesIn(options.only), namesIn(options.drop)];
  const others = (names: string[]) => names.filter((name) => !isWithin(name, part));
  const set = (only: string[], drop: string[]) => Object.assign(options, { only: only.join(), drop: drop.join() });
  if (isKept(part, options)) {
    if (only.length === 0) set([], [...others(drop), part]);
    else if (others(only).length > 0) set(others(only), drop);
    else set([], all);
  } else if (all.length > 1 && !all.some((other) => isKept(other, options))) {
    // To start from none means "only these", also in a file with more categories.
    set([part], []);
  } else {
    set(only.length > 0 ? [...others(only), part] : [], others(drop));
  }
}

export function renderParts(entry: Entry): void {
  const [parts, options] = [entry.known?.parts ?? [], choicesOf(entry)?.options ?? {}];
  element("parts").hidden = parts.length === 0;
  write(element("parts-title"), `${familyOf(entry) === "cif" ? "Categories" : "Attributes"} to keep`);
  build(list, parts, () =>
    parts.map(([name, size]) => {
      const box = create("input", { type: "checkbox", value: name });
      return create("label", {}, box, create("span", { title: name }, name), create("span", { className: "hint" }, size));
    }),
  );
  for (const box of list.querySelectorAll("input")) box.checked = isKept(box.value, options);
}

function edit(change: (all: string[], options: Typed) => void): void {
  const choices = state.shown && choicesOf(state.shown);
  if (choices) change(state.shown?.known?.parts.map(([name]) => name) ?? [], choices.options);
  changed();
}

list.addEventListener("input", ({ target }) => edit((all, options) => tick((target as HTMLInputElement).value, all, options)));
element("keep-all").addEventListener("click", () => edit((_, options) => Object.assign(options, { only: "", drop: "" })));
element("keep-none").addEventListener("click", () => edit((all, options) => Object.assign(options, { only: "", drop: all.join() })));
