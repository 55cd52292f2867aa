// The picture of the shown file, with its caption and its controls.

import { changed } from "../changes.js";
import type { Picture } from "../jobs.js";
import { familyOf, formatOf, readOptions, targetOf } from "../settings.js";
import { type Entry, state } from "../state.js";
import { type Axis, formatNamed } from "../table.js";
import { build, create, element, write } from "../view/dom.js";
import { lineOf, spelled } from "../view/messages.js";
import { onCanvas } from "./canvas.js";
import { inFrame } from "./frame.js";
import { listen } from "./gestures.js";
import { type Camera, cameraFor, Pose, type Subject } from "./turntable.js";

/** A picture that is in the page. */
export interface Stage {
  subject: Subject;
  caption: string;
  /** Resolves when the view from `camera` is drawn. */
  look(camera: Camera): Promise<void>;
}

const [box, up] = [element("picture"), element<HTMLSelectElement>("up")];
let current: { picture?: Picture; stage?: Stage; failure?: string; view?: string; end?: AbortController } = {};

export function renderFigure(entry?: Entry): void {
  const hasPicture = entry?.known?.hasPicture ?? false;
  element("figure").hidden = !hasPicture;
  const picture = hasPicture ? state.picture.latest : undefined;
  if (picture !== current.picture) void mount(picture);
  if (!entry || !hasPicture) return;
  renderCover(entry);
  write(element("caption"), current.stage ? `Drag to turn, scroll to zoom. ${current.stage.caption}` : "");
  const own = current.stage && !current.stage.subject.facing && upOf(entry, current.stage.subject);
  write(up.options[0], own ? `auto: ${own}` : "auto");
  if (up.value !== (entry.pose.up ?? "")) up.value = entry.pose.up ?? "";
  look();
}

async function mount(picture?: Picture): Promise<void> {
  current.end?.abort();
  const end = new AbortController();
  const own: typeof current = (current = { picture, end });
  delete box.dataset.drawn;
  if (!picture) return;
  try {
    own.stage = "xml" in picture ? await inFrame(picture.xml, box, end.signal) : onCanvas(picture, box, end.signal);
  } catch (error) {
    own.failure = (error as Error).message;
  }
  changed();
}

/** What stands in the picture's place. */
function renderCover(entry: Entry): void {
  const [cover, { fault }, { failure, stage }] = [element("cover"), state.picture, current];
  const burden = entry.mayBeDrawnLarge ? undefined : entry.known?.burden;
  cover.hidden = stage !== undefined;
  const onclick = () => {
    entry.mayBeDrawnLarge = true;
    box.focus({ preventScroll: true });
    changed();
  };
  build(cover, [entry.id, burden, fault, failure], () => {
    if (fault || failure) return [create("p", {}, "There is no picture: ", ...(fault ? spelled(lineOf(fault), entry) : [failure ?? ""]))];
    if (!burden) return ["Drawing…"];
    const question = create("p", {}, `This scene has ${burden}. The page may pause while it is drawn.`);
    return [question, create("button", { type: "button", onclick }, "Draw the scene")];
  });
}

/** With `swapUp`, a model stands as the programs of the target will show it. */
function upOf(entry: Entry, subject: Subject): Axis {
  if (familyOf(entry) !== "voxel") return subject.up;
  const own = formatOf(entry)?.up;
  if (!readOptions(entry).swapUp) return own ?? subject.up;
  return formatNamed(targetOf(entry))?.up ?? (own ? (own === "z" ? "y" : "z") : subject.up);
}

function look(): void {
  const [own, entry] = [current, state.shown];
  if (!own.stage || !entry) return;
  const camera = cameraFor({ ...own.stage.subject, up: upOf(entry, own.stage.subject) }, entry.pose);
  const view = JSON.stringify([camera, box.clientWidth]);
  if (view === own.view) return;
  own.view = view;
  delete box.dataset.drawn;
  void own.stage.look(camera).then(() => {
    if (own === current && own.view === view) box.dataset.drawn = "true";
  });
}

function edit(change: (pose: Pose) => void): boolean {
  if (!state.shown || !current.stage) return false;
  change(state.shown.pose);
  look();
  return true;
}

listen(box, edit);
new ResizeObserver(look).observe(box);
up.addEventListener("input", () => edit((pose) => Object.assign(pose, new Pose(), { up: up.value || undefined })));
element("reset").addEventListener("click", () => edit((pose) => Object.assign(pose, new Pose(), { up: pose.up })));
