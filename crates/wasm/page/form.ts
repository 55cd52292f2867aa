// The target and the options.

import type { ConvertOptions, ReadOptions, Report } from "../package/index.js";
import { element } from "./dom.js";

export const form = element<HTMLFormElement>("form");
const target = form.elements.namedItem("to") as HTMLSelectElement;
const gzip = form.elements.namedItem("gzip") as HTMLInputElement;

const DESCRIPTIONS: Record<string, string> = {
  cif: "mmCIF text",
  bcif: "BinaryCIF",
  star: "STAR, for RELION",
  nef: "NEF",
  str: "NMR-STAR",
  dic: "CIF dictionary",
  x3d: "X3D XML",
  x3db: "binary X3D",
  glb: "glTF, for Blender and three.js",
  flvc: "FLVC",
  vl32: "VL32",
  vox: "MagicaVoxel",
  qef: "Qubicle",
  ply: "PLY",
  csv: "CSV",
  npy: "NumPy",
};

/** Offers what fits the file. Without a report, that is all options and no target. */
export function offer(report?: Report): void {
  const chosen = target.value;
  const targets = report?.targets ?? [];
  target.replaceChildren(...targets.map((name) => new Option(`.${name}: ${DESCRIPTIONS[name] ?? name}`, name)));
  target.value = targets.includes(chosen) ? chosen : (targets.find((name) => name !== report?.format) ?? "");
  element("target").hidden = !report;
  element("submit").textContent = report ? "Convert and download" : "Read it again";
  for (const group of form.querySelectorAll<HTMLElement>("[data-family]")) {
    group.hidden = report !== undefined && !group.dataset.family?.split(" ").includes(report.family);
  }
}

export function reset(): void {
  form.reset();
  offer();
}

export function readOptions(): ReadOptions {
  return given("#options [data-reads]");
}

export function convertOptions(): ConvertOptions {
  return { ...given("#options fieldset:not([hidden]) [data-option]"), to: target.value + (gzip.checked ? ".gz" : "") };
}

/** The options that are not at their defaults. The package checks their values. */
function given(selector: string): ReadOptions {
  const options: Record<string, string | true> = {};
  for (const { dataset, type, checked, value } of form.querySelectorAll<HTMLInputElement>(selector)) {
    const chosen = type === "checkbox" ? checked : value.trim();
    if (chosen && dataset.option) options[dataset.option] = chosen;
  }
  return options;
}
