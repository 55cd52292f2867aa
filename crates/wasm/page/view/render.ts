// Brings the whole page in line with the state.

import { renderFigure } from "../picture/figure.js";
import { type Entry, state } from "../state.js";
import { renderBar } from "./bar.js";
import { element } from "./dom.js";
import { renderForm } from "./form.js";
import { renderList } from "./list.js";
import { renderParts } from "./parts.js";
import { renderSummary } from "./summary.js";

/** A click follows its release within this time. */
const CLICK_MS = 100;

/** With so many files, the list is drawn anew only a few times a second, or it would take longer than their jobs. */
const [MANY_FILES, REST_MS] = [100, 300];

let resting: number | undefined;
let [isPressed, isBehind] = [false, false];
let releasing: number | undefined;
let lastShown: Entry | undefined;

export function render(): void {
  // A click is lost if its button moves between the press and the release.
  isBehind = isPressed || resting !== undefined;
  if (isBehind) return;
  if (state.entries.length > MANY_FILES) resting = setTimeout(wake, REST_MS);
  const { shown } = state;
  document.body.classList.toggle("working", shown !== undefined);
  element("file").hidden = !shown;
  renderList();
  renderFigure(shown);
  if (shown) for (const part of [renderSummary, renderForm, renderParts, renderBar]) part(shown);
  // The next key then leads into the file, unless the user is going through the list.
  if (shown !== lastShown && !element("opened").contains(document.activeElement)) {
    element(shown ? "name" : "pick").focus({ preventScroll: true });
  }
  lastShown = shown;
}

function release(): void {
  isPressed = false;
  wake();
}

function wake(): void {
  clearTimeout(resting);
  resting = undefined;
  // The event's own handlers must first see the controls as the user left them.
  if (isBehind) setTimeout(render);
}

addEventListener("pointerdown", ({ target }) => {
  clearTimeout(releasing);
  // A list that opens swallows the release.
  isPressed = target instanceof Element && !target.closest("select, #picture");
}, true);
for (const type of ["pointerup", "pointercancel", "contextmenu"]) {
  addEventListener(type, () => (releasing = setTimeout(release, CLICK_MS)), true);
}
for (const type of ["click", "keydown"]) addEventListener(type, release, true);
addEventListener("blur", release);
