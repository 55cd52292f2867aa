import { convert, type ReadOptions, type Report } from "../../package/index.js";
import type { Summary } from "../jobs.js";
import { counted, inDigits } from "../words.js";
import { census } from "./census.js";

/** X_ITE works on the page's own thread, and takes some seconds for so many triangles, lines and points. */
const MAX_PIECES = 250_000;
/** The same for shapes, and for other nodes, each of which it visits in every frame. */
const [MAX_SHAPES, MAX_NODES] = [5000, 200_000];
const MAX_XML = 20 << 20;

export async function summarizeScene(report: Report, file: File, options: ReadOptions): Promise<Summary> {
  // The XML may pass a limit that the file itself does not.
  const xml = await convert(file, { ...options, to: "x3d" }).then(({ bytes }) => bytes, () => undefined);
  const found = xml && xml.length < 10 * MAX_XML ? census(new TextDecoder().decode(xml)) : undefined;
  const tooLong = `over ${MAX_XML >> 20} MiB of XML`;
  if (!xml || !found) return { facts: [["Nodes", inDigits(Number(report.elements))]], parts: [], hasPicture: true, burden: tooLong };
  const { shapes, triangles, lines, points, nodes } = found.counts;
  const counts = Object.entries({ Triangles: triangles, Lines: lines, Points: points }).filter(([, count]) => count > 0);
  const [most] = [...counts].sort(([, a], [, b]) => b - a);
  const burdens = [
    triangles + lines + points > MAX_PIECES && `${inDigits(most[1])} ${most[0].toLowerCase()}`,
    shapes > MAX_SHAPES && counted(shapes, "shape"),
    nodes > MAX_NODES && counted(nodes, "node"),
    xml.length > MAX_XML && tooLong,
  ];
  const facts: Summary["facts"] = [
    ["Made by", found.generator ?? ""],
    ["Shapes", shapes > 0 ? inDigits(shapes) : "none"],
    ...counts.map(([label, count]): [string, string] => [label, inDigits(count)]),
    ["Links to other scenes", found.links > 0 ? inDigits(found.links) : ""],
  ];
  return {
    title: found.title,
    facts: facts.filter(([, value]) => value),
    parts: [],
    hasPicture: shapes > 0,
    burden: burdens.find(Boolean) || undefined,
  };
}
