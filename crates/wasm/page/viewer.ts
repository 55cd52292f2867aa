// Runs in the scene's frame: draws the XML that the page posts.

import { sanitize } from "./sanitize.js";

export type Drawn = { omitted: number } | { error: string };

/** What we use of X_ITE. */
interface Player {
  importDocument(scene: Document): Promise<unknown>;
  replaceWorld(scene: unknown): Promise<void>;
  nextFrame(): Promise<void>;
  viewAll(seconds: number): void;
}
declare const X3D: (() => Promise<void>) & { getBrowser(): Player };

async function draw(xml: Uint8Array): Promise<Drawn> {
  const scene = new DOMParser().parseFromString(new TextDecoder().decode(xml), "application/xml");
  if (scene.querySelector("parsererror")) return { error: "the browser does not take its XML." };
  const omitted = sanitize(scene);
  if (!scene.querySelector("Shape, ParticleSystem, VolumeData")) {
    return { error: omitted > 0 ? "its shapes come from scripts or other files." : "it has no shapes." };
  }
  if (!document.createElement("canvas").getContext("webgl2")) return { error: "this browser has no WebGL." };
  lightIfDark(scene);
  await X3D();
  const player = X3D.getBrowser();
  await player.replaceWorld(await player.importDocument(scene));
  await player.nextFrame();
  if (!scene.querySelector("Viewpoint, OrthoViewpoint, GeoViewpoint")) player.viewAll(0);
  await player.nextFrame();
  // An exporter's own viewpoint may look past the shapes, or lie inside one.
  const button = document.querySelector("button");
  button?.addEventListener("click", () => player.viewAll(0));
  button?.toggleAttribute("hidden", false);
  return { omitted };
}

/** VTK turns the headlight off even if it exports no other light, and all would be black. */
function lightIfDark(scene: Document): void {
  const lights = [...scene.querySelectorAll("DirectionalLight, PointLight, SpotLight")];
  if (lights.some((light) => Number(light.getAttribute("intensity") ?? 1) > 0)) return;
  for (const navigation of scene.querySelectorAll("NavigationInfo")) navigation.removeAttribute("headlight");
}

addEventListener("message", async ({ origin, data, ports: [port] }: MessageEvent<Uint8Array>) => {
  if (origin !== location.origin || !port) return;
  port.postMessage(await draw(data).catch((error: unknown) => ({ error: String(error) })));
});

// Files that are dropped on the picture are the page's.
for (const type of ["dragover", "drop"] as const) {
  const handOn = (event: DragEvent) => {
    event.preventDefault();
    event.stopPropagation();
    parent.dispatchEvent(new DragEvent(type, { dataTransfer: event.dataTransfer }));
  };
  addEventListener(type, handOn, { capture: true });
}
