// Starts the jobs that need no click: reading each file, and drawing the one that is shown.

import { Failure, type Jobs, type Reading } from "./jobs.js";
import { Runner } from "./runner.js";
import { familyOf, readOptions, surveyOptions } from "./settings.js";
import type { Outcome } from "./slot.js";
import { type Entry, state } from "./state.js";

const [reader, painter] = [new Runner(), new Runner()];

export function survey(entry: Entry): Promise<Outcome<Reading>> {
  const options = surveyOptions(entry);
  return entry.survey.fill(options, async (signal) => {
    if (entry.isFolder) throw new Failure({ kind: "folder" });
    return reader.run("read", entry.file, options, signal);
  });
}

/** Whether reading it with the family's options could give anything new. */
function needsReading(entry: Entry): boolean {
  const isBeyondOptions = ["cancelled", "empty", "unloaded", "unreadable"].includes(entry.survey.fault?.kind ?? "");
  return !isBeyondOptions && Object.keys(readOptions(entry)).length > Object.keys(surveyOptions(entry)).length;
}

/** What came of reading the file with the options as they are now. */
export function readingOf(entry: Entry): Outcome<Reading> {
  return needsReading(entry) ? entry.reading.outcome(readOptions(entry)) : entry.survey.outcome(surveyOptions(entry));
}

export function catchUp(): void {
  if (state.isTyping) return;
  const { shown, entries } = state;
  if (shown) void survey(shown);
  if (shown && !shown.survey.isRunning) {
    const options = readOptions(shown);
    if (needsReading(shown)) void shown.reading.fill(options, (signal) => reader.run("read", shown.file, options, signal));
    else shown.reading.abandon();
    draw(shown);
  }
  // One at a time, so that the shown file never waits for more than one.
  if (entries.some((entry) => entry.survey.isRunning)) return;
  const next = entries.find((entry) => !entry.survey.has(surveyOptions(entry)));
  if (next) void survey(next);
}

function draw(entry: Entry): void {
  const options = drawOptions(entry);
  if (options) void state.picture.fill(options, (signal) => painter.run("draw", entry.file, options, signal));
}

function drawOptions(entry: Entry): Jobs["draw"]["options"] | undefined {
  const { known } = entry;
  if (!known?.hasPicture || (known.burden && !entry.mayBeDrawnLarge)) return undefined;
  const options = readOptions(entry);
  switch (familyOf(entry)) {
    case "x3d":
      return { ...options, what: known.burden ? "meshes" : "scene" };
    case "cif":
      // Leaving out the atoms does not take the picture away, unless the file cannot be read whole.
      return { ...(entry.survey.fault ? options : { ...surveyOptions(entry), block: options.block }), what: "structure" };
    default:
      return { ...options, what: "voxels" };
  }
}
