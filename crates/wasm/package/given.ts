/** An option as the module takes it: a list as `items`, and anything else as `value`. */
export interface Given {
  name: string;
  value?: boolean | number | string;
  items?: string[];
}

/** A copy of the options that are set, which later changes to the caller's lists leave alone. */
export function given(options: object): Given[] {
  return Object.entries(options).flatMap(([name, value]: [string, unknown]): Given[] => {
    if (value === undefined || value === null) return [];
    if (Array.isArray(value) || value instanceof Set) return [{ name, items: Array.from(value, String) }];
    return [{ name, value: typeof value === "boolean" || typeof value === "number" ? value : String(value) }];
  });
}
