export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Shows `text` in the element, or hides the element if there is none. Text from files never becomes markup. */
export function say(id: string, text = ""): void {
  const target = element(id);
  target.textContent = text;
  target.hidden = text === "";
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), properties);
}

export function inBytes(size: number): string {
  return `${size.toLocaleString("en")} ${size === 1 ? "byte" : "bytes"}`;
}
