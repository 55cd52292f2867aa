/** What kind of fault a {@link DeltapackError} is. */
export type ErrorKind =
  | "truncated"
  | "invalid"
  | "unsupported"
  | "unrepresentable"
  | "usage"
  | "memory-limit"
  | "depth-limit"
  | "voxel-limit"
  | "out-of-memory"
  | "io"
  | "internal";

/** The parts of an error. They are plain data, so they can be posted from a worker. */
export interface ErrorFacts {
  message: string;
  kind: ErrorKind;
  cause: string;
  file?: string | null;
  context?: string;
  place?: string | null;
  offset?: number;
  line?: number;
  column?: number;
}

/** A file is broken, passes a limit, or does not go with the options. */
export class DeltapackError extends Error {
  override readonly name = "DeltapackError";
  readonly kind: ErrorKind;
  /** What is wrong, without the file and the place. */
  readonly cause: string;
  /** The name of the input. */
  readonly file?: string;
  /** What was being read or written, such as `_atom_site.Cartn_x`. It may be empty. */
  readonly context: string;
  /** Where the fault lies, in words. */
  readonly place?: string;
  /** That place in binary data, from 0. */
  readonly offset?: number;
  /** That place in text, from 1. */
  readonly line?: number;
  /** The character within the line, from 1. */
  readonly column?: number;

  constructor(facts: ErrorFacts) {
    super(facts.message);
    this.kind = facts.kind;
    this.cause = facts.cause;
    this.file = facts.file ?? undefined;
    this.context = facts.context ?? "";
    this.place = facts.place ?? undefined;
    this.offset = facts.offset;
    this.line = facts.line;
    this.column = facts.column;
  }
}

/** An error that has no place in a file. */
export function fault(kind: ErrorKind, cause: string): DeltapackError {
  return new DeltapackError({ message: cause, kind, cause });
}
