// What there is to say of a file with its options as they are now.

import { conversionOf } from "../converting.js";
import type { Fault } from "../jobs.js";
import { readingOf } from "../reading.js";
import { surveyOptions } from "../settings.js";
import type { Entry } from "../state.js";
import { besides, type Line, lineOf, linesOf } from "./messages.js";

export function faultOf(entry: Entry): Fault | undefined {
  const conversion = conversionOf(entry);
  return conversion.fault ?? (conversion.value ? undefined : readingOf(entry).fault);
}

/** The remarks on the file as it is. */
export function ownLines(entry: Entry): Line[] {
  return linesOf(entry.survey.outcome(surveyOptions(entry)).value);
}

/** The fault, or else the remarks that the options and the conversion have added. */
export function addedLines(entry: Entry): Line[] {
  const fault = faultOf(entry);
  if (fault) return [lineOf(fault)];
  const { value } = conversionOf(entry);
  return value ? linesOf(value) : besides(linesOf(readingOf(entry).value), ownLines(entry));
}
