// Counts what a scene would draw, without building it: a few bytes of `USE` can stand for millions of triangles.
//
// A worker has no XML parser. The text is our own writer's, so a pattern finds its tags.

const TAG = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(\/?)([^\s/>!]+)((?:\s+[^\s=]+=(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/g;
const ATTRIBUTE = /([^\s=]+)=(?:"([^"]*)"|'([^']*)')/g;
const ENTITIES: Record<string, string> = { amp: "&", apos: "'", gt: ">", lt: "<", quot: '"' };
/** X_ITE's division of curved solids. */
const SOLIDS: Record<string, number> = { box: 12, cone: 40, cylinder: 80, sphere: 840, rectangle2d: 2 };

const KINDS = ["nodes", "shapes", "triangles", "lines", "points", "vertices"] as const;
type Counts = Record<(typeof KINDS)[number], number>;

export interface Census {
  counts: Counts;
  /** Inlines and external prototypes. */
  links: number;
  title?: string;
  generator?: string;
}

/** Its name and those of its fields are in lower case. */
interface Node {
  name: string;
  fields: Map<string, string>;
  counts: Counts;
}

function nodeOf(name: string, attributes: string): Node {
  const fields = [...attributes.matchAll(ATTRIBUTE)].map(([, field, a, b]): [string, string] => [field.toLowerCase(), a ?? b]);
  const counts = { nodes: 1, shapes: 0, triangles: 0, lines: 0, points: 0, vertices: 0 };
  return { name: name.toLowerCase().replace(/.*:/, ""), fields: new Map(fields), counts };
}

export function census(xml: string): Census {
  const open = [nodeOf("", "")];
  const found: Census = { counts: open[0].counts, links: 0 };
  const [named, prototypes] = [new Map<string | undefined, Counts>(), new Map<string | undefined, Counts>()];
  for (const [, isEnd, name, attributes, isEmpty] of xml.matchAll(TAG)) {
    if (name && !isEnd) open.push(nodeOf(name, attributes));
    const node = (isEnd || isEmpty) && open.length > 1 ? open.pop() : undefined;
    if (!node) continue;
    const { fields, counts } = node;
    note(node, found);
    if (node.name === "protodeclare") {
      prototypes.set(fields.get("name")?.toLowerCase(), counts);
      continue;
    }
    const prototype = node.name === "protoinstance" ? fields.get("name")?.toLowerCase() : node.name;
    const copied = fields.has("use") ? named.get(fields.get("use")) : prototypes.get(prototype);
    if (copied) add(counts, copied);
    else if (!fields.has("use")) countOwn(node);
    if (fields.has("def")) named.set(fields.get("def"), counts);
    add(open[open.length - 1].counts, counts);
  }
  return found;
}

function add(sum: Counts, more: Counts): void {
  for (const kind of KINDS) sum[kind] += more[kind];
}

function note({ name, fields }: Node, found: Census): void {
  const text = (field: string) => fields.get(field)?.replace(/&(#?\w+);/g, (_, entity: string) => ENTITIES[entity] ?? " ").trim() || undefined;
  if (name === "inline" || name === "externprotodeclare") found.links++;
  if (name === "worldinfo") found.title = text("title") ?? found.title;
  if (name !== "meta") return;
  if (fields.get("name") === "description") found.title ??= text("content");
  if (fields.get("name") === "generator") found.generator ??= text("content");
}

/** The length of each run of numbers between two `-1`. With `whole`, a negative number is one like any other. */
function runs(text = "", whole = false): number[] {
  const lengths = [0];
  for (let at = 0, wasGap = true; at < text.length; at++) {
    const isGap = text[at] <= " " || text[at] === ",";
    if (wasGap && !isGap) {
      if (text[at] === "-" && !whole) lengths.push(0);
      else lengths[lengths.length - 1]++;
    }
    wasGap = isGap;
  }
  return lengths;
}

function countOwn({ name, fields, counts }: Node): void {
  const length = (field: string) => runs(fields.get(field), true)[0];
  const sides = (lengths: number[], less: number) => lengths.reduce((sum, own) => sum + Math.max(own - less, 0), 0);
  const listed = (field: string) => (fields.get(field)?.match(/\d+/g) ?? []).map(Number);
  const cells = (field: string) => sides(listed(field), 1);
  const triangles: Record<string, () => number> = {
    indexedfaceset: () => sides(runs(fields.get("coordindex")), 2),
    indexedtriangleset: () => length("index") / 3,
    indexedtrianglefanset: () => sides(runs(fields.get("index")), 2),
    indexedtrianglestripset: () => sides(runs(fields.get("index")), 2),
    indexedquadset: () => length("index") / 2,
    triangleset: () => counts.vertices / 3,
    trianglefanset: () => sides(listed("fancount"), 2),
    trianglestripset: () => sides(listed("stripcount"), 2),
    quadset: () => counts.vertices / 2,
    elevationgrid: () => 2 * cells("xdimension") * cells("zdimension"),
    geoelevationgrid: () => 2 * cells("xdimension") * cells("zdimension"),
    extrusion: () => 2 * ((length("spine") / 3 || 2) - 1) * ((length("crosssection") / 2 || 5) - 1),
    nurbspatchsurface: () => 2 * cells("utessellation") * cells("vtessellation"),
  };
  if (Object.hasOwn(triangles, name)) counts.triangles += Math.floor(triangles[name]());
  else if (Object.hasOwn(SOLIDS, name)) counts.triangles += SOLIDS[name];
  else if (["shape", "particlesystem"].includes(name) || name.endsWith("volumedata")) counts.shapes++;
  else if (["coordinate", "coordinatedouble", "geocoordinate"].includes(name)) counts.vertices = Math.floor(length("point") / 3);
  else if (name === "indexedlineset") counts.lines += sides(runs(fields.get("coordindex")), 1);
  else if (name === "lineset") counts.lines += cells("vertexcount");
  else if (name === "pointset") counts.points += counts.vertices;
}
