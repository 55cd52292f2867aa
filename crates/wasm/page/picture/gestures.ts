// Turning, zooming and shifting a picture by mouse, pen, fingers or keys.

import type { Pose } from "./turntable.js";

const [MIN_ZOOM, MAX_ZOOM] = [0.2, 200];
/** What an arrow key does, as a drag over this much of the picture's height. */
const KEY_DRAG = 0.06;
const ARROWS: Record<string, [number, number]> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOM_KEYS: Record<string, number> = { "+": 1.25, "=": 1.25, "-": 0.8 };

function zoom(pose: Pose, factor: number): void {
  pose.zoom = Math.min(Math.max(pose.zoom * factor, MIN_ZOOM), MAX_ZOOM);
}

/** The way is in heights of the picture. */
function drag(pose: Pose, [right, down]: number[], isShift: boolean): void {
  if (isShift) pose.shift = [pose.shift[0] + (2 * right) / pose.zoom, pose.shift[1] - (2 * down) / pose.zoom];
  else [pose.yaw, pose.pitch] = [pose.yaw - Math.PI * right, pose.pitch + Math.PI * down];
}

/** `edit` applies a change to the pose, and tells whether there is a picture. */
export function listen(box: HTMLElement, edit: (change: (pose: Pose) => void) => boolean): void {
  const pointers = new Map<number, { x: number; y: number }>();
  box.addEventListener("pointerdown", ({ pointerId, x, y, target }) => {
    if (target instanceof HTMLButtonElement) return;
    pointers.set(pointerId, { x, y });
    box.setPointerCapture(pointerId);
  });
  box.addEventListener("lostpointercapture", ({ pointerId }) => pointers.delete(pointerId));
  box.addEventListener("pointermove", ({ pointerId, x, y, shiftKey, buttons }) => {
    const [last, other] = [pointers.get(pointerId), [...pointers].find(([id]) => id !== pointerId)?.[1]];
    if (!last) return;
    pointers.set(pointerId, { x, y });
    const way = [x - last.x, y - last.y].map((pixels) => pixels / box.clientHeight / pointers.size);
    edit((pose) => {
      drag(pose, way, other !== undefined || shiftKey || buttons > 1);
      if (other) zoom(pose, (Math.hypot(x - other.x, y - other.y) + 1) / (Math.hypot(last.x - other.x, last.y - other.y) + 1));
    });
  });
  box.addEventListener("contextmenu", (event) => event.preventDefault());
  box.addEventListener("wheel", (event) => {
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    if (edit((pose) => zoom(pose, Math.exp(-pixels / 500)))) event.preventDefault();
  }, { passive: false });
  box.addEventListener("keydown", (event) => {
    const [way, factor] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
    if ((!way && !factor) || event.ctrlKey || event.metaKey || event.altKey) return;
    const change = (pose: Pose) => (way ? drag(pose, way.map((it) => it * KEY_DRAG), event.shiftKey) : zoom(pose, factor));
    if (edit(change)) event.preventDefault();
  });
}
