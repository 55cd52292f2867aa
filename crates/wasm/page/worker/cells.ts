// A dense grid of coloured cells, and the faces that can be seen of it.

import type { Axis } from "../table.js";
import type { Shape, Triple } from "./drawing.js";

/** Marks a cell, so that a black one is not empty. */
const FILLED = 1 << 24;

export class Cells {
  /** With an empty layer on each side. */
  readonly #colors: Uint32Array;
  readonly #strides: Triple;

  constructor(readonly size: Triple) {
    this.#strides = [(size[1] + 2) * (size[2] + 2), size[2] + 2, 1];
    this.#colors = new Uint32Array((size[0] + 2) * this.#strides[0]);
  }

  set(x: number, y: number, z: number, color: number): void {
    this.#colors[(x + 1) * this.#strides[0] + (y + 1) * this.#strides[1] + z + 1] = color | FILLED;
  }

  #each(visit: (at: number, x: number, y: number, z: number) => void): void {
    const [colors, [across, along]] = [this.#colors, this.#strides];
    for (let at = 0; at < colors.length; at++) {
      if (colors[at]) visit(at, Math.floor(at / across) - 1, Math.floor((at % across) / along) - 1, (at % along) - 1);
    }
  }

  halved(): Cells {
    const half = new Cells(this.size.map((side) => Math.ceil(side / 2)) as Triple);
    this.#each((at, x, y, z) => half.set(x >> 1, y >> 1, z >> 1, this.#colors[at]));
    return half;
  }

  /** Whether y or z is more likely to be up. */
  guessUp(): Axis {
    const [width, y, z] = this.size;
    const isThinInY = y < z;
    const shadow = new Uint8Array(width * Math.max(y, z));
    let [onY, onZ] = [0, 0];
    this.#each((_at, ...cell) => {
      onY += Number(cell[1] === 0) / (width * z);
      onZ += Number(cell[2] === 0) / (width * y);
      shadow[cell[0] + width * cell[isThinInY ? 2 : 1]] = 1;
    });
    // A building stands on a side that it covers well.
    if (Math.max(onY, onZ) > 0.25) return onY > onZ ? "y" : "z";
    // A landscape is flat, and has few holes.
    const isFlat = 2 * Math.min(y, z) <= Math.max(y, z);
    if (isFlat && shadow.reduce((sum, it) => sum + it) > 0.85 * shadow.length) return isThinInY ? "y" : "z";
    // A figure is taller than it is deep.
    return y > 1.5 * z ? "y" : "z";
  }

  countFaces(): number {
    let count = 0;
    this.#each((at) => {
      for (const stride of this.#strides) count += Number(!this.#colors[at - stride]) + Number(!this.#colors[at + stride]);
    });
    return count;
  }

  faces(): Shape {
    const count = this.countFaces();
    const [positions, colors, indices] = [new Float32Array(12 * count), new Uint8Array(12 * count), new Uint32Array(6 * count)];
    let face = 0;
    this.#each((at, ...cell) => {
      for (let side = 0; side < 6; side++) {
        const [axis, isHigh] = [side >> 1, side & 1];
        if (this.#colors[at + (2 * isHigh - 1) * this.#strides[axis]]) continue;
        for (let corner = 0; corner < 4; corner++) {
          const vertex = 12 * face + 3 * corner;
          positions[vertex + axis] = cell[axis] + isHigh;
          positions[vertex + ((axis + 1) % 3)] = cell[(axis + 1) % 3] + (corner & 1);
          positions[vertex + ((axis + 2) % 3)] = cell[(axis + 2) % 3] + (corner >> 1);
          for (let channel = 0; channel < 3; channel++) colors[vertex + channel] = this.#colors[at] >> (16 - 8 * channel);
        }
        for (const [place, corner] of [0, 1, 2, 2, 1, 3].entries()) indices[6 * face + place] = 4 * face + corner;
        face++;
      }
    });
    return { kind: "triangles", positions, colors, indices };
  }
}
