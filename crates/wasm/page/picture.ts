// The picture of a file: a voxel model's preview, or a scene in its own frame.

import { create, element, say } from "./dom.js";
import type { Drawn } from "./viewer.js";

const box = element("picture");

function show(content: HTMLElement | undefined, caption: string): void {
  const old = box.firstElementChild;
  if (old instanceof HTMLImageElement) URL.revokeObjectURL(old.src);
  box.replaceChildren(...(content ? [content] : []));
  say("caption", caption);
  element("figure").hidden = !content && !caption;
}

export function clear(caption = ""): void {
  show(undefined, caption);
}

export function showPreview(png: Uint8Array<ArrayBuffer>): void {
  const src = URL.createObjectURL(new Blob([png], { type: "image/png" }));
  show(create("img", { src, alt: "The voxel model, seen from above at an angle" }), "");
}

/** X_ITE works on the page's own thread, which a longer scene would hold up for many seconds. */
const LONG_SCENE = 20 << 20;

export function showScene(xml: Uint8Array<ArrayBuffer>): void {
  if (xml.length < LONG_SCENE) return draw(xml);
  const button = create("button", { type: "button", textContent: "Draw the scene", onclick: () => draw(xml) });
  show(button, "This scene is large. The page will pause while it is drawn.");
}

function draw(xml: Uint8Array<ArrayBuffer>): void {
  const frame = create("iframe", { src: "viewer.html", title: "The scene. Drag to turn it." });
  // It may not open a window, start a download, or lead the page elsewhere.
  frame.sandbox.add("allow-scripts", "allow-same-origin");
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }: MessageEvent<Drawn>) => {
    if (!frame.isConnected) return;
    if ("error" in data) return clear(`The scene cannot be drawn: ${data.error}`);
    const omission = data.omitted > 0 ? " Its scripts and links to other files are left out of the picture." : "";
    say("caption", `Drag to turn the scene, and scroll to zoom.${omission}`);
    frame.dataset.drawn = "true";
  };
  frame.addEventListener("load", () => frame.contentWindow?.postMessage(xml, location.origin, [port2]), { once: true });
  show(frame, "Drawing the scene…");
}
