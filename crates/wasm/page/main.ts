// Getting files into the page: dropped, picked, or one of the samples.

import { create, element } from "./dom.js";
import { showError, showFile } from "./panel.js";

const opened = element("opened");
const picker = element<HTMLInputElement>("files");

/** Gives each file a button, and shows the first. */
function open(files: File[]): void {
  const buttons = files.map((file) => {
    const button = create("button", { type: "button", textContent: file.name });
    button.addEventListener("click", () => {
      for (const other of opened.children) other.setAttribute("aria-current", String(other === button));
      showFile(file);
    });
    return button;
  });
  opened.append(...buttons);
  opened.hidden = opened.children.length < 2;
  buttons[0]?.click();
}

async function openSample(name: string): Promise<void> {
  const response = await fetch(`samples/${name}`);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  open([new File([await response.blob()], name)]);
}

element("pick").addEventListener("click", () => picker.click());
picker.addEventListener("change", () => {
  open([...(picker.files ?? [])]);
  // Otherwise the same file could not be picked again.
  picker.value = "";
});

for (const button of document.querySelectorAll<HTMLElement>("[data-sample]")) {
  const name = button.dataset.sample ?? "";
  const report = (error: Error) => showError(`The sample ${name} did not load: ${error.message}`);
  button.addEventListener("click", () => openSample(name).catch(report));
}

addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  open([...(event.dataTransfer?.files ?? [])]);
});
