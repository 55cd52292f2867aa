// Makes all of a scene visible from outside. Exporters aim the camera past the shapes, turn the lights off,
// and leave lines black.

import type { Rotation } from "../picture/turntable.js";
import { rename } from "./names.js";

/** The name of the viewpoint that takes the place of the scene's own. */
export const VIEWPOINT = "deltapack-viewpoint";

const VIEWPOINTS = "Viewpoint, OrthoViewpoint, GeoViewpoint";
const SURROUNDINGS = "NavigationInfo, Background, TextureBackground, Fog, LocalFog, LayoutLayer";
const LIGHTS = "DirectionalLight, PointLight, SpotLight, EnvironmentLight";
const POINTS = ["PointSet", "Polypoint2D"];
const LINES = ["IndexedLineSet", "LineSet", "Polyline2D", "Circle2D", "Arc2D", "NurbsCurve"];
const GREY = "0.8 0.8 0.8";

/** Returns how the author's camera is turned, if it is. */
export function dress(scene: Document): Rotation | undefined {
  const all = (selector: string) => [...scene.querySelectorAll(selector)];
  const facing = facingOf(scene.querySelector(VIEWPOINTS));
  const named = new Map(all("[DEF]").map((node) => [node.getAttribute("DEF"), node]));
  const resolved = (node: Element) => named.get(node.getAttribute("USE")) ?? node;

  for (const node of [...headUpDisplays(scene, named), ...all(`${VIEWPOINTS}, ${SURROUNDINGS}, ${LIGHTS}`)]) node.remove();
  // What moves would leave the picture.
  for (const route of all("ROUTE")) route.remove();
  for (const node of all("LayerSet, Layer")) rename(node, "Group").removeAttribute("containerField");
  for (const node of all("[bboxSize]")) node.removeAttribute("bboxSize");
  for (const node of all("LOD:not([USE])")) node.setAttribute("range", "1e30");
  for (const shape of all("Shape:not([USE])")) dressShape(shape, resolved);

  const root = scene.documentElement;
  root.setAttribute("profile", "Full");
  for (const component of all("head > component")) component.remove();
  // Earlier versions draw each point as one pixel.
  if (scene.querySelector("PointProperties") && Number(root.getAttribute("version")) < 4) root.setAttribute("version", "4.0");
  (scene.querySelector("Scene") ?? root).prepend(
    made(scene, "Viewpoint", { DEF: VIEWPOINT }),
    made(scene, "NavigationInfo", { type: '"NONE"' }),
    made(scene, "Background", { transparency: "1" }),
    // The headlight leaves the sides dark.
    made(scene, "DirectionalLight", { global: "true", intensity: "0", ambientIntensity: "1" }),
  );
  return facing;
}

function made(scene: Document, name: string, fields: Record<string, string>): Element {
  const node = scene.createElementNS(null, name);
  for (const [field, value] of Object.entries(fields)) node.setAttribute(field, value);
  return node;
}

function numbers(node: Element | null | undefined, field: string): number[] {
  return (node?.getAttribute(field)?.match(/[^\s,]+/g) ?? []).map(Number);
}

function facingOf(viewpoint: Element | null): Rotation | undefined {
  const [x, y, z, angle] = numbers(viewpoint, "orientation");
  const isTurned = Math.hypot(x, y, z) > 0 && Math.abs(angle) > 1e-3 && Number.isFinite(x + y + z + angle);
  return isTurned && viewpoint?.localName !== "GeoViewpoint" ? [x, y, z, angle] : undefined;
}

/** What follows the camera, as VTK's labels do. It would count for the bounds. */
function headUpDisplays(scene: Document, named: Map<string | null, Element>): Element[] {
  return [...scene.querySelectorAll('ROUTE[fromField^="position"]')]
    .filter((route) => named.get(route.getAttribute("fromNode"))?.localName === "ProximitySensor")
    .flatMap((route) => named.get(route.getAttribute("toNode")) ?? []);
}

/** A linked image has been taken out. */
function hasImage(node: Element): boolean {
  return node.localName === "ImageTexture" ? node.hasAttribute("url") : node.localName.endsWith("Texture");
}

function dressShape(shape: Element, resolved: (node: Element) => Element): void {
  const children = (parent?: Element) => [...(parent?.children ?? [])].map(resolved);
  const [parts, scene] = [children(shape), shape.ownerDocument];
  for (const part of parts) part.setAttribute("solid", "false");
  const appearance = parts.find(({ localName }) => localName === "Appearance");
  // A prototype may supply either.
  const isOpaque = (node: Element) => node.localName === "IS" || node.localName === "ProtoInstance";
  const looks = children(appearance);
  if (looks.some(isOpaque) || (!appearance && parts.some(isOpaque))) return;
  const material = looks.find(({ localName }) => localName.endsWith("Material"));
  const hasPoints = parts.some(({ localName }) => POINTS.includes(localName));
  if (!hasPoints && !parts.some(({ localName }) => LINES.includes(localName))) {
    // Without a material it would be a white blot.
    const isBare = !material && !looks.some(hasImage);
    if (isBare) shape.appendChild(made(scene, "Appearance", {})).append(made(scene, "Material", {}));
    return;
  }
  const isBlack = !numbers(material, "emissiveColor").some((it) => it > 0) && material?.localName !== "UnlitMaterial";
  const isWired = material?.querySelector("IS") ?? false;
  if (isWired || (!isBlack && !hasPoints)) return;
  // The last appearance counts, and the first may be shared with faces.
  const own = shape.appendChild(made(scene, "Appearance", {}));
  const color = material?.getAttribute(isBlack ? "diffuseColor" : "emissiveColor") ?? GREY;
  own.append(made(scene, "Material", { diffuseColor: "0 0 0", emissiveColor: color }));
  if (hasPoints) own.append(made(scene, "PointProperties", { pointSizeMinValue: "4", pointSizeMaxValue: "4" }));
}
