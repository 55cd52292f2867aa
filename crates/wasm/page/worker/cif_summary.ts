import { type Block, type CifFile, readCif, type ReadOptions, type Report } from "../../package/index.js";
import type { Summary } from "../jobs.js";
import { counted, inDigits } from "../words.js";
import { distinct, hasSites } from "./sites.js";

/** More ticks than this are no help. */
const MAX_PARTS = 500;

interface Listed {
  categories: { name: string; rows: number }[];
  frames?: Listed[];
}

function blocksOf(report: Report): Listed[] {
  return report.blocks as Listed[];
}

function categoriesOf(report: Report): Listed["categories"] {
  return blocksOf(report).flatMap((block) => [block, ...(block.frames ?? [])]).flatMap(({ categories }) => categories);
}

export function isEmptyCif(report: Report): boolean {
  return report.complete === true && categoriesOf(report).length === 0;
}

export async function summarizeCif(report: Report, file: File, options: ReadOptions): Promise<Summary> {
  const cif = await readCif(file, options);
  const rows = new Map<string, number>();
  for (const { name, rows: count } of categoriesOf(report)) rows.set(name, (rows.get(name) ?? 0) + count);
  const parts = [...rows].map(([name, count]): [string, string] => [name.replace(/^_/, ""), counted(count, "row")]);
  const frames = blocksOf(report).reduce((sum, block) => sum + (block.frames?.length ?? 0), 0);
  const isWhole = report.complete === true;
  const facts: [string, string | false | undefined][] = [
    ...structureFacts(cif),
    ["Data blocks", cif.blocks.length > 1 && inDigits(cif.blocks.length)],
    ["Save frames", isWhole && frames > 0 && inDigits(frames)],
    ["Categories", isWhole && inDigits(rows.size)],
  ];
  const summary = {
    title: cif.blocks.length < 3 ? texts(cif, "_struct.title", "_chem_comp.name", "_chemical_name_common")[0] : undefined,
    facts: facts.filter((fact): fact is [string, string] => Boolean(fact[1])),
    parts: isWhole && parts.length <= MAX_PARTS ? parts : [],
    hasPicture: cif.blocks.some(hasSites),
  };
  cif.free();
  return summary;
}

function structureFacts(cif: CifFile): [string, string | false | undefined][] {
  const block = cif.blocks.find(hasSites);
  if (!block) return [];
  const [resolution] = texts(block, "_refine.ls_d_res_high", "_em_3d_reconstruction.resolution");
  const methods = texts(block, "_exptl.method", "_struct.pdbx_structure_determination_methodology", "_ma_model_list.model_type");
  const rows = (...tags: string[]) => tags.filter((tag) => block.has(tag)).map((tag) => block.column(tag).rowCount)[0] ?? 0;
  const count = (label: string, number: number, least = 1): [string, string | false] => [label, number >= least && inDigits(number)];
  return [
    [cif.blocks.length > 1 ? "First entry" : "Entry", texts(block, "_entry.id")[0] ?? block.name],
    ["Method", [...new Set(methods)].join(", ")],
    ["Resolution", Number(resolution) > 0 && `${Number(resolution)} Å`],
    count("Chains", distinct(block, "_atom_site.auth_asym_id", "_atom_site.label_asym_id", "_ihm_sphere_obj_site.asym_id")),
    count("Atoms", rows("_atom_site.Cartn_x", "_atom_site.fract_x", "_atom_site_fract_x", "_chem_comp_atom.atom_id")),
    count("Beads", rows("_ihm_sphere_obj_site.Cartn_x")),
    count("Models", distinct(block, "_atom_site.pdbx_PDB_model_num", "_atom_site.ihm_model_id", "_ihm_sphere_obj_site.model_id"), 2),
  ];
}

/** The values of the first of the `tags` that has any. An entry lists all its components, whose names are no title. */
function texts(owner: Block | CifFile, ...tags: string[]): string[] {
  const columns = tags.filter((tag) => owner.has(tag)).map((tag) => owner.column(tag));
  const fitting = columns.filter(({ name, rowCount }) => rowCount === 1 || (name !== "name" && rowCount < 100));
  const values = fitting.map((column) => column.toStrings().map((text) => text.trim()).filter(Boolean));
  return values.find(({ length }) => length > 0) ?? [];
}
