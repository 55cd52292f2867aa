// A scene, which X_ITE draws in a frame of its own.

import type { Bytes } from "../../package/arrays.js";
import { create } from "../view/dom.js";
import type { Staged } from "../viewer/viewer.js";
import type { Stage } from "./figure.js";

const UNLOADED = "the viewer did not load. Check your connection, and reload the page.";

export async function inFrame(xml: Bytes, box: HTMLElement, end: AbortSignal): Promise<Stage> {
  const frame = create("iframe", { src: "viewer.html", title: "The scene", tabIndex: -1 });
  // It may not open a window, start a download, or lead the page elsewhere.
  frame.sandbox.add("allow-scripts", "allow-same-origin");
  const { port1, port2 } = new MessageChannel();
  end.addEventListener("abort", () => {
    frame.remove();
    port1.close();
  });
  const staged = await new Promise<Staged>((resolve) => {
    port1.onmessage = ({ data }: MessageEvent<Staged>) => resolve(data);
    const start = () => {
      if (frame.contentDocument?.body.dataset.started) frame.contentWindow?.postMessage(xml, location.origin, [port2]);
      else resolve({ error: UNLOADED });
    };
    frame.addEventListener("load", start, { once: true });
    box.prepend(frame);
  });
  if ("error" in staged) {
    frame.remove();
    throw new Error(staged.error);
  }
  // The frame answers each camera, in turn.
  const waiting: (() => void)[] = [];
  port1.onmessage = () => waiting.shift()?.();
  return {
    subject: staged.subject,
    caption: staged.omitted > 0 ? "Scripts and links to other files are left out of the picture." : "",
    look: (camera) => new Promise((resolve) => {
      waiting.push(resolve);
      port1.postMessage(camera);
    }),
  };
}
