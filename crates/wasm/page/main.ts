// Starts the page, and gets files into it: dropped, picked, or one of the samples.

import { onChange } from "./changes.js";
import { catchUp } from "./reading.js";
import { settleTargets } from "./settings.js";
import { open } from "./state.js";
import { element, say } from "./view/dom.js";
import { render } from "./view/render.js";

const picker = element<HTMLInputElement>("files");

async function openSample(name: string): Promise<void> {
  say("notice");
  try {
    const response = await fetch(`samples/${name}`);
    if (!response.ok) throw new Error(response.statusText);
    open([new File([await response.blob()], name)]);
  } catch {
    say("notice", `The sample ${name} did not load. Check your connection and try again, or choose a file of your own.`);
  }
}

for (const listener of [settleTargets, catchUp, render]) onChange(listener);

element("pick").addEventListener("click", () => picker.click());
picker.addEventListener("change", () => {
  open([...(picker.files ?? [])]);
  // Otherwise the same file could not be picked again.
  picker.value = "";
});

for (const button of document.querySelectorAll<HTMLElement>("[data-sample]")) {
  button.addEventListener("click", () => openSample(button.dataset.sample ?? ""));
}

addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  const items = [...(event.dataTransfer?.items ?? [])].filter(({ kind }) => kind === "file");
  open([...(event.dataTransfer?.files ?? [])], items.map((item) => item.webkitGetAsEntry()?.isDirectory ?? false));
});

element("unstarted").remove();
