/** An option as the module takes it: a list as `items`, an object as those and its `keys`, and all else as `value`. */
export interface Given {
  name: string;
  value?: boolean | number | string;
  items?: string[];
  keys?: string[];
}

/** A copy of the options that are set, which later changes to the caller's lists leave alone. */
export function given(options: object): Given[] {
  return Object.entries(options).flatMap(([name, value]: [string, unknown]): Given[] => {
    if (value === undefined || value === null) return [];
    if (Array.isArray(value) || value instanceof Set) return [{ name, items: Array.from(value, String) }];
    const entries = entriesOf(value);
    if (entries) return [{ name, keys: entries.map(([key]) => String(key)), items: entries.map(([, it]) => String(it)) }];
    return [{ name, value: typeof value === "boolean" || typeof value === "number" ? value : String(value) }];
  });
}

/** Those of a `Map` or of a plain object. Any other object stands for its text. */
function entriesOf(value: unknown): [unknown, unknown][] | undefined {
  if (value instanceof Map) return [...(value as Map<unknown, unknown>)];
  const isPlain = Object.prototype.toString.call(value) === "[object Object]";
  return isPlain ? Object.entries(value as object) : undefined;
}
