// Runs in the scene's frame: draws the XML that the page posts, from each camera that it posts after that.

import type { Camera, Subject } from "../picture/turntable.js";
import { dress, VIEWPOINT } from "./dress.js";
import { inProperCase } from "./names.js";
import { sanitize } from "./sanitize.js";
import type { Player, Viewpoint, World } from "./x_ite.js";

export type Staged = { subject: Subject; omitted: number } | { error: string };

async function stage(xml: Uint8Array, port: MessagePort): Promise<Staged> {
  const parsed = new DOMParser().parseFromString(new TextDecoder().decode(xml), "application/xml");
  if (parsed.querySelector("parsererror")) return { error: "the browser does not take its XML." };
  if (!document.createElement("canvas").getContext("webgl2")) return { error: "this browser has no WebGL." };
  await X3D();
  const player = X3D.getBrowser();
  // Files often claim a smaller profile than they use.
  await player.loadComponents(player.getProfile("Full"));
  const scene = inProperCase(parsed);
  const [omitted, facing] = [sanitize(scene), dress(scene)];
  const world = await player.importDocument(scene);
  await Promise.all([player.replaceWorld(world), fonts(scene, world)]);
  await frames(player);
  const { center, size } = player.getActiveLayer().getBBox(new X3D.Box3());
  const [centre, radius] = [[center.x, center.y, center.z] as Subject["centre"], Math.hypot(size.x, size.y, size.z) / 2];
  if (size.x < 0 || !Number.isFinite(radius + center.x + center.y + center.z) || isNothing(centre, radius, scene)) {
    return { error: omitted > 0 ? "its shapes come from scripts or other files." : "none of its shapes is visible." };
  }
  const viewpoint = world.getNamedNode(VIEWPOINT);
  port.onmessage = async ({ data }: MessageEvent<Camera>) => {
    aim(viewpoint, data);
    await frames(player);
    port.postMessage("drawn");
  };
  return { subject: { centre, radius: radius || 1, up: "y", facing }, omitted };
}

/** Text has no size until its font has come, which X_ITE does not wait for. */
async function fonts(scene: Document, world: World): Promise<void> {
  const styles = [...scene.querySelectorAll("Text, FontStyle, ScreenFontStyle")];
  const kinds = new Set(styles.map((it) => `${it.getAttribute("family") ?? "SERIF"} ${it.getAttribute("style") ?? "PLAIN"}`));
  for (const kind of kinds) {
    const [family, style] = kind.match(/\w+/g) ?? [];
    await Object.assign(world.createNode("FontStyle"), { family: [family], style }).getValue().loadData();
  }
}

/** An empty box and a single point at the origin look alike. */
function isNothing(centre: number[], radius: number, scene: Document): boolean {
  return radius === 0 && centre.every((it) => it === 0) && !scene.querySelector("PointSet, Polypoint2D");
}

/** A change takes one frame to arrive, and one to be drawn. */
async function frames(player: Player): Promise<void> {
  await player.nextFrame();
  await player.nextFrame();
}

function aim(viewpoint: Viewpoint, { position, rotation, fieldOfView, near, far }: Camera): void {
  viewpoint.position = new X3D.SFVec3f(...position);
  viewpoint.orientation = new X3D.SFRotation(...rotation);
  Object.assign(viewpoint, { fieldOfView, nearDistance: near, farDistance: far });
}

addEventListener("message", async ({ origin, data, ports: [port] }: MessageEvent<Uint8Array>) => {
  if (origin !== location.origin || !port) return;
  port.postMessage(await stage(data, port).catch((error: unknown) => ({ error: `X_ITE cannot draw it (${error}).` })));
});

if ("X3D" in window) document.body.dataset.started = "true";
