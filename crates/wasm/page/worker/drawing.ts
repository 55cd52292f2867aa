// Shapes that are ready to draw. A colour is three bytes of sRGB.

import type { Axis } from "../table.js";

export type Triple = [number, number, number];

/** A sphere around all that is drawn. */
export interface Bounds {
  centre: Triple;
  radius: number;
}

/** Each vertex has a colour. */
export interface Shape {
  kind: "triangles" | "lines" | "points";
  positions: Float32Array;
  colors: Uint8Array;
  indices?: Uint32Array;
}

export interface Balls {
  centres: Float32Array;
  radii: Float32Array;
  colors: Uint8Array;
}

export interface Sticks {
  /** Both ends of each. */
  ends: Float32Array;
  radii: Float32Array;
  colors: Uint8Array;
}

export interface Drawing extends Bounds {
  up: Axis;
  caption: string;
  shapes: Shape[];
  balls?: Balls;
  sticks?: Sticks;
}

/** Each of the `lists` has three numbers for each point. */
export function boundsOf(lists: ArrayLike<number>[]): Bounds {
  const [min, max] = [[Infinity, Infinity, Infinity], [-Infinity, -Infinity, -Infinity]];
  for (const list of lists) {
    for (let at = 0; at < list.length; at++) {
      min[at % 3] = Math.min(min[at % 3], list[at]);
      max[at % 3] = Math.max(max[at % 3], list[at]);
    }
  }
  const [x, y, z] = min.map((least, axis) => (least + max[axis]) / 2 || 0);
  let square = 0;
  for (const list of lists) {
    for (let at = 0; at < list.length; at += 3) {
      square = Math.max(square, (list[at] - x) ** 2 + (list[at + 1] - y) ** 2 + (list[at + 2] - z) ** 2);
    }
  }
  return { centre: [x, y, z], radius: Math.sqrt(square) || 1 };
}

/** A light colour for each number. Those of near numbers are far apart. */
export function hue(number: number): Triple {
  const turn = (((0.58 + number * 0.618034) % 1) + 1) % 1;
  const channel = (offset: number) => Math.round(175 + 80 * Math.cos(2 * Math.PI * (turn - offset)));
  return [channel(0), channel(1 / 3), channel(2 / 3)];
}
