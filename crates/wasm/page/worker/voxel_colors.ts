// A colour for each voxel, whatever its attributes.

import type { Values, Voxels } from "../../package/index.js";
import { hue, type Triple } from "./drawing.js";
import type { VoxelReport } from "./voxel_summary.js";

const PLAIN: Triple = [225, 218, 200];
/** Up to so many whole numbers are labels, and more are a measure. */
const MAX_LABELS = 64;
/** From low to high. */
const RAMP: Triple[] = [[70, 60, 200], [30, 170, 220], [90, 220, 110], [255, 225, 60]];

export interface Palette {
  caption: string;
  /** For the voxels of one part of the model, the colour of each as 0xRRGGBB. */
  of(part: Voxels): (voxel: number) => number;
}

function packed([red, green, blue]: number[]): number {
  return (red << 16) | (green << 8) | blue;
}

/** The `sample` is a part of the model, from which the range of its values is taken. */
export function paletteFor({ attributes }: VoxelReport, sample: Voxels): Palette {
  if (sample.rgba) return { caption: "", of: ({ rgba = [] }) => (at) => (rgba[4 * at] << 16) | (rgba[4 * at + 1] << 8) | rgba[4 * at + 2] };
  const own = attributes.filter(({ name }) => name !== "position");
  const color = own.find(({ name, cardinality }) => name === "color" && (cardinality === 3 || cardinality === 4));
  if (color) return ofChannels(sample.attributes.color, color.cardinality, color.modifiers.includes("alpha last"));
  const shown = own.find(({ name }) => !/^n[xyz]$/.test(name)) ?? own.at(0);
  if (!shown) return { caption: "", of: () => () => packed(PLAIN) };
  const { name, cardinality } = shown;
  const colorOf = scaleFor(sample.attributes[name], cardinality);
  return { caption: `The colours stand for ${name}.`, of: (part) => (at) => colorOf(Number(part.attributes[name][at * cardinality])) };
}

/** The brightest channel tells the range, as it does for `reduceColours`. */
function ofChannels(sample: Values, size: number, isAlphaLast: boolean): Palette {
  const red = size === 4 && !isAlphaLast ? 1 : 0;
  const [, most] = rangeOf(sample, size, [red, red + 1, red + 2]);
  const full = [1, 255, 65535].find((range) => most <= range) ?? most;
  const byte = (value: number | bigint) => Math.min(Math.max(Math.round((255 * Number(value)) / full), 0), 255);
  return {
    caption: "",
    of: ({ attributes: { color } }) => (at) => packed([0, 1, 2].map((channel) => byte(color[at * size + red + channel]))),
  };
}

function rangeOf(values: Values, size: number, channels: number[]): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const channel of channels) {
    for (let at = channel; at < values.length; at += size) {
      const value = Number(values[at]);
      if (!Number.isFinite(value)) continue;
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
  }
  return [least, most];
}

function scaleFor(sample: Values, size: number): (value: number) => number {
  const labels = new Set<number>();
  for (let at = 0; at < sample.length && labels.size <= MAX_LABELS; at += size) labels.add(Number(sample[at]));
  if (labels.size <= MAX_LABELS && [...labels].every(Number.isInteger)) {
    const colors = new Map([...labels].sort((a, b) => a - b).map((label, rank) => [label, packed(hue(rank))]));
    return (label) => colors.get(label) ?? packed(hue(label % 1000));
  }
  const [least, most] = rangeOf(sample, size, [0]);
  const shades = Array.from({ length: 256 }, (_, shade) => {
    const place = (shade / 256) * (RAMP.length - 1);
    const [low, high] = RAMP.slice(Math.floor(place));
    return packed(low.map((channel, at) => channel + (high[at] - channel) * (place % 1)));
  });
  return (value) => shades[Math.min(Math.max(Math.round((255 * (value - least)) / (most - least || 1)), 0), 255)] ?? packed(PLAIN);
}
