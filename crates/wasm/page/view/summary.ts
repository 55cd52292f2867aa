// What the file is and holds.

import { readingOf } from "../reading.js";
import type { Entry } from "../state.js";
import { describe } from "../table.js";
import { counted } from "../words.js";
import { build, create, element, say, write } from "./dom.js";
import { ownLines } from "./findings.js";
import { renderLines } from "./messages.js";

export function renderSummary(entry: Entry): void {
  const { file, known } = entry;
  const kind = [known && describe(known.format), known?.gzipped && "gzipped", !entry.isFolder && counted(file.size, "byte")];
  write(element("name"), file.name);
  write(element("kind"), kind.filter(Boolean).join(", "));
  say("title", known?.title);
  build(element("facts"), known?.facts, () =>
    (known?.facts ?? []).map(([label, value]) => create("div", {}, create("dt", {}, label), create("dd", {}, value))),
  );
  renderLines(element("oddities"), ownLines(entry), entry);
  element("encodings").hidden = !known;
  write(element("report"), (readingOf(entry).value ?? known)?.report ?? "");
}
