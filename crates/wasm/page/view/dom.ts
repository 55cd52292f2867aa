// Text from files never becomes markup. What is already right is left alone, so that it keeps its focus and its selection.

export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function write(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** Shows `text` in the element, or hides the element if there is none. */
export function say(id: string, text = ""): void {
  write(element(id), text);
  element(id).hidden = text === "";
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

const builtFrom = new WeakMap<HTMLElement, string>();

/** Builds the children of `target` anew, if what they are made `from` has changed. */
export function build(target: HTMLElement, from: unknown, children: () => (Node | string)[]): void {
  const key = JSON.stringify(from) ?? "";
  if (builtFrom.get(target) === key) return;
  builtFrom.set(target, key);
  target.replaceChildren(...children());
}

/** Points a link at `blob`, or hides it. */
export function link(anchor: HTMLAnchorElement, blob: Blob | undefined, name = ""): void {
  if (linked.get(anchor) !== blob) {
    URL.revokeObjectURL(anchor.href);
    if (blob) anchor.href = URL.createObjectURL(blob);
    else anchor.removeAttribute("href");
    linked.set(anchor, blob);
  }
  anchor.hidden = !blob;
  write(anchor, (anchor.download = blob ? name : ""));
}

const linked = new WeakMap<HTMLAnchorElement, Blob | undefined>();
