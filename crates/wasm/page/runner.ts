import type { Jobs, Reply } from "./jobs.js";

/** What a job ends with when another takes its place, or the user gives up on it. */
export class Cancelled extends Error {}

/** Runs one job at a time in a worker. */
export class Runner {
  #worker?: Worker;
  #reject?: (reason: Error) => void;

  /** Starts a job, and cancels the one that is running. */
  run<Task extends keyof Jobs>(task: Task, file: File, options: Jobs[Task]["options"]): Promise<Jobs[Task]["result"]> {
    this.cancel();
    const worker = (this.#worker ??= new Worker(new URL("./worker.js", import.meta.url), { type: "module" }));
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      worker.onerror = () => this.#stop(new Error("The converter could not start. Reload the page to try again."));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        this.#reject = undefined;
        if ("error" in data) reject(new Error(data.error));
        else resolve(data.result as Jobs[Task]["result"]);
      };
      worker.postMessage({ task, file, options });
    });
  }

  cancel(): void {
    if (this.#reject) this.#stop(new Cancelled());
  }

  // WebAssembly cannot be interrupted, so its worker goes.
  #stop(reason: Error): void {
    this.#worker?.terminate();
    this.#reject?.(reason);
    this.#worker = this.#reject = undefined;
  }
}
