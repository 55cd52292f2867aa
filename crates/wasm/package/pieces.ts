// Messages whose advice is still data, for the page. They are no part of the package's interface.

/** Words, or an option by the name of its flag, with the value that is advised, if any. */
export type Piece = string | [flag: string, value: string];

const kept = new WeakMap<object, Piece[][]>();

export function keepPieces<T extends object>(owner: T, messages: Piece[][]): T {
  kept.set(owner, messages);
  return owner;
}

/** For an error, its message. For the `warnings` of a result, those and then its notes. */
export function piecesOf(owner: object): Piece[][] | undefined {
  return kept.get(owner);
}
