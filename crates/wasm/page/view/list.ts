// A row for each file, with how far it has got.

import { conversionOf } from "../converting.js";
import { type Entry, remove, show, state } from "../state.js";
import { counted } from "../words.js";
import { create, element, link, write } from "./dom.js";
import { faultOf } from "./findings.js";

interface Row {
  item: HTMLElement;
  name: HTMLElement;
  result: HTMLAnchorElement;
  status: HTMLElement;
}

const list = element("opened");
const rows = new Map<Entry, Row>();

function rowFor(entry: Entry): Row {
  const title = entry.file.name;
  const name = create("button", { type: "button", className: "name", title, onclick: () => show(entry) }, title);
  const cross = create("button", { type: "button", className: "remove", title: "Remove", onclick: () => remove(entry) }, "×");
  cross.setAttribute("aria-label", `Remove ${title}`);
  const [result, status] = [create("a", {}), create("span", { className: "status" })];
  return { item: list.appendChild(create("li", {}, name, result, status, cross)), name, result, status };
}

function statusOf(entry: Entry): [words: string, tone?: string] {
  const [{ value }, fault] = [conversionOf(entry), faultOf(entry)];
  if (entry.conversion.isRunning) return ["converting…"];
  if (fault) return fault.kind === "cancelled" ? ["cancelled"] : ["failed", "error"];
  if (value) return value.warnings.length > 0 ? [`done, ${counted(value.warnings.length, "warning")}`, "warning"] : ["done", "done"];
  if (entry.known) return ["ready"];
  return entry.survey.fault ? ["failed", "error"] : ["reading…"];
}

export function renderList(): void {
  const opened = new Set(state.entries);
  for (const [entry, { item, result }] of rows) {
    if (opened.has(entry)) continue;
    link(result, undefined);
    item.remove();
    rows.delete(entry);
  }
  for (const entry of opened) {
    const row = rows.get(entry) ?? rowFor(entry);
    const [{ value }, [words, tone = ""]] = [conversionOf(entry), statusOf(entry)];
    rows.set(entry, row);
    row.name.setAttribute("aria-current", String(entry === state.shown));
    link(row.result, value?.blob, value?.name);
    write(row.status, words);
    row.status.className = `status ${tone}`;
  }
  list.hidden = opened.size === 0;
}
