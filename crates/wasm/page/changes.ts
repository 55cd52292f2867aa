// Whoever changes the state says so here. The jobs and the view follow from it.

const listeners: (() => void)[] = [];
let isDue = false;

export function onChange(listener: () => void): void {
  listeners.push(listener);
}

export function changed(): void {
  if (isDue) return;
  isDue = true;
  queueMicrotask(() => {
    isDue = false;
    for (const listener of listeners) listener();
  });
}
