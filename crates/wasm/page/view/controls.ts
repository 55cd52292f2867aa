// A control for each option of the table. They are made once.

import { type Option, OPTIONS } from "../table.js";
import { create, element } from "./dom.js";

export interface Control {
  option: Option;
  box: HTMLElement;
  field: HTMLInputElement | HTMLSelectElement;
  /** Its help, or what is wrong with its value. It never changes its height. */
  hint: HTMLElement;
}

function fieldFor({ kind, hint, words }: Option): Control["field"] {
  if (kind === "switch") return create("input", { type: "checkbox" });
  if (kind === "word") return create("select", {}, new Option(hint, ""), ...words.map((word) => new Option(word)));
  const inputMode = kind === "number" ? "decimal" : "text";
  return create("input", { placeholder: hint, inputMode, autocomplete: "off", autocapitalize: "off", spellcheck: false });
}

function controlFor(option: Option): Control {
  const [field, hint] = [fieldFor(option), create("div", { id: `hint-${option.name}`, className: "hint" })];
  // As a `name` or an `id`, `hidden` would shadow that property of the form.
  field.dataset.option = option.name;
  field.setAttribute("aria-describedby", hint.id);
  const label = create("label", { className: "row" }, create("span", {}, option.label), field);
  return { option, field, hint, box: create("div", { className: "control" }, label, hint) };
}

export const CONTROLS = OPTIONS.map(controlFor);
element("controls").append(...CONTROLS.map(({ box }) => box));

/** Leads to the control of `option`, and types the advised `value` if the field is empty. */
export function reveal(option: Option, value: string): void {
  const { box, field } = CONTROLS[OPTIONS.indexOf(option)];
  element<HTMLDetailsElement>("options").open = true;
  field.focus({ preventScroll: true });
  box.scrollIntoView({ block: "nearest" });
  if (!value || field.value) return;
  field.value = value;
  field.dispatchEvent(new Event("input", { bubbles: true }));
}
