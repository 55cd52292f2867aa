// What the page and its worker say to each other.

import type { ConvertOptions, Converted, InspectOptions, Report } from "../package/index.js";

export interface Jobs {
  inspect: { options: InspectOptions; result: Report };
  convert: { options: ConvertOptions; result: Converted };
}

export type Request = { [Task in keyof Jobs]: { task: Task; file: File; options: Jobs[Task]["options"] } }[keyof Jobs];

export type Reply = { result: Report | Converted } | { error: string };
