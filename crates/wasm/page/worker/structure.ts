// A structure as the trace of its backbone, with its ligands. A small molecule shows all its atoms.

import { readCif, type ReadOptions } from "../../package/index.js";
import { Failure } from "../jobs.js";
import { boundsOf, type Drawing, hue, type Triple } from "./drawing.js";
import { atomsOf, beadsOf, hasSites, type Sites } from "./sites.js";

/** Up to so many atoms are one molecule, whose bonds are found by trying each pair. */
const MAX_MOLECULE = 300;
/** The atoms that a trace may go through, the best first, and how far apart they lie at most in a chain. */
const TRACED: [name: string, reach: number][] = [["CA", 4.3], ["C4'", 8], ["P", 8]];
const WATERS = ["HOH", "DOD", "WAT", "H2O", "SOL"];
const ELEMENTS: Record<string, Triple> = {
  C: [235, 235, 235],
  N: [80, 125, 255],
  O: [255, 70, 60],
  P: [255, 150, 30],
  S: [255, 220, 50],
  F: [120, 235, 110],
  CL: [120, 235, 110],
};
const OTHER_ELEMENT: Triple = [225, 120, 235];
/** Radii, in ångströms. */
const [TRACE, ATOM, BOND, ION] = [0.55, 0.42, 0.24, 1];

class Model {
  readonly balls = { points: [] as number[], radii: [] as number[], colors: [] as number[] };
  readonly sticks = { points: [] as number[], radii: [] as number[], colors: [] as number[] };
  readonly #chains = new Map<string | number, Triple>();

  colorOf(chain: string | number): Triple {
    const color = this.#chains.get(chain) ?? hue(this.#chains.size);
    this.#chains.set(chain, color);
    return color;
  }

  get hasChains(): boolean {
    return this.#chains.size > 0;
  }

  /** A ball at one point, or a stick between two. */
  add(points: Triple[], radius: number, color: Triple): void {
    const list = points.length === 1 ? this.balls : this.sticks;
    for (const point of points) list.points.push(...point);
    list.radii.push(radius);
    list.colors.push(...color);
  }
}

export async function drawStructure(file: File, options: ReadOptions): Promise<Drawing> {
  const [cif, model] = [await readCif(file, options), new Model()];
  const block = cif.blocks.find(hasSites);
  const [atoms, beads] = block ? [atomsOf(block), beadsOf(block)] : [];
  if (atoms) addAtoms(atoms, model);
  if (beads) addBeads(beads, model);
  cif.free();
  const { balls, sticks } = model;
  if (balls.radii.length === 0) throw new Failure({ kind: "unsupported", message: ["no atom has a position."] });
  const { centre, radius } = boundsOf([balls.points]);
  const parts = [
    model.hasChains && `${beads ? "Beads and backbone are" : "The backbone is"} coloured by chain.`,
    (atoms?.isOneOfMany || beads?.isOneOfMany) && "This is the first model.",
    cif.blocks.length > 1 && `It is from the block ${block?.name}.`,
  ];
  // In a large assembly, true radii would be less than a pixel.
  const visible = (radii: number[]) => Float32Array.from(radii, (own) => Math.max(own, radius / 250));
  return {
    centre,
    radius: radius + balls.radii.reduce((most, own) => Math.max(most, own)),
    up: "y",
    caption: parts.filter(Boolean).join(" "),
    shapes: [],
    balls: { centres: Float32Array.from(balls.points), radii: visible(balls.radii), colors: Uint8Array.from(balls.colors) },
    sticks: { ends: Float32Array.from(sticks.points), radii: visible(sticks.radii), colors: Uint8Array.from(sticks.colors) },
  };
}

function distance([a, b, c]: Triple, [x, y, z]: Triple): number {
  return Math.sqrt((a - x) ** 2 + (b - y) ** 2 + (c - z) ** 2);
}

function* residuesOf(atoms: Sites): Generator<number[]> {
  const items = ["label_asym_id", "auth_asym_id", "label_seq_id", "auth_seq_id", "pdbx_PDB_ins_code"];
  const keys = items.map((item) => atoms.cells(item));
  let residue: number[] = [];
  for (const row of atoms.rows) {
    if (residue.length > 0 && keys.some((key) => key(row) !== key(residue[0]))) {
      yield residue;
      residue = [];
    }
    residue.push(row);
  }
  yield residue;
}

function addAtoms(atoms: Sites, model: Model): void {
  const name = atoms.cells("label_atom_id", "auth_atom_id", "atom_id", "label");
  const [symbol, compound] = [atoms.cells("type_symbol"), atoms.cells("label_comp_id", "auth_comp_id")];
  const element = (row: number) => (/[a-z]+/i.exec(String(symbol(row))) ?? /[A-Z][a-z]?/.exec(String(name(row))))?.[0].toUpperCase() ?? "";
  const [chain, place, group] = [atoms.cells("auth_asym_id", "label_asym_id"), atoms.cells("label_seq_id"), atoms.cells("group_PDB")];
  const isPolymer = (row: number) => group(row) === "ATOM" || (place(row) !== "" && !WATERS.includes(String(compound(row))));
  const tracedIn = (residue: number[]) => {
    for (const [wanted, reach] of isPolymer(residue[0]) ? TRACED : []) {
      const row = residue.find((own) => name(own) === wanted);
      if (row !== undefined && element(row) !== "CA") return { row, reach };
    }
    return undefined;
  };
  const residues = [...residuesOf(atoms)];
  if (atoms.rows.length <= MAX_MOLECULE && residues.filter(tracedIn).length < 6) return addMolecule(atoms.rows, atoms, element, model);

  let last: number | undefined;
  for (const residue of residues) {
    const traced = tracedIn(residue);
    if (!traced) {
      if (!WATERS.includes(String(compound(residue[0])))) addMolecule(residue, atoms, element, model);
      continue;
    }
    const [point, color] = [atoms.at(traced.row), model.colorOf(chain(traced.row))];
    model.add([point], TRACE, color);
    if (last !== undefined && chain(last) === chain(traced.row) && distance(atoms.at(last), point) < traced.reach) {
      model.add([atoms.at(last), point], TRACE, color);
    }
    last = traced.row;
  }
  // It is all water.
  if (model.balls.radii.length === 0) addMolecule(atoms.rows, atoms, element, model);
}

function addMolecule(rows: number[], sites: Sites, elementOf: (row: number) => string, model: Model): void {
  const heavy = rows.filter((row) => !["H", "D"].includes(elementOf(row)));
  const atoms = (heavy.length > 0 ? heavy : rows).map((row) => {
    const element = elementOf(row);
    return { point: sites.at(row), color: ELEMENTS[element] ?? OTHER_ELEMENT, reach: ["C", "N", "O", "F"].includes(element) ? 0.9 : 1.2 };
  });
  for (const [at, { point, color, reach }] of atoms.entries()) {
    model.add([point], atoms.length === 1 ? ION : ATOM, color);
    for (const other of atoms.length <= MAX_MOLECULE ? atoms.slice(0, at) : []) {
      const length = distance(point, other.point);
      // Nearer ones are two places of one atom.
      if (length < 0.9 || length > reach + other.reach) continue;
      const middle = point.map((own, axis) => (own + other.point[axis]) / 2) as Triple;
      model.add([point, middle], BOND, color);
      model.add([other.point, middle], BOND, other.color);
    }
  }
}

/** An integrative model has a bead for one or more residues. */
function addBeads(beads: Sites, model: Model): void {
  const [chain, radius] = [beads.cells("asym_id"), beads.cells("object_radius")];
  for (const row of beads.rows) model.add([beads.at(row)], Math.abs(Number(radius(row))) || ION, model.colorOf(chain(row)));
}
