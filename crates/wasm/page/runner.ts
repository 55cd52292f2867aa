import { Failure, type Jobs, type Reply } from "./jobs.js";

/** Runs jobs in a worker of its own, one after the other. */
export class Runner {
  #worker?: Worker;
  #queue: Promise<unknown> = Promise.resolve();

  run<Task extends keyof Jobs>(
    task: Task,
    file: File,
    options: Jobs[Task]["options"],
    signal: AbortSignal,
  ): Promise<Jobs[Task]["result"]> {
    const result = this.#queue.then(() => this.#ask({ task, file, options }, signal));
    this.#queue = result.then(() => undefined, () => undefined);
    return result;
  }

  async #ask(request: object, signal: AbortSignal): Promise<Jobs[keyof Jobs]["result"]> {
    if (signal.aborted) throw new Failure({ kind: "cancelled" });
    const worker = (this.#worker ??= new Worker(new URL("./worker/worker.js", import.meta.url), { type: "module" }));
    const reply = await new Promise<Reply>((resolve) => {
      signal.addEventListener("abort", () => resolve({ fault: { kind: "cancelled" } }));
      worker.onerror = () => resolve({ fault: { kind: "unloaded" } });
      worker.onmessage = ({ data }: MessageEvent<Reply>) => resolve(data);
      worker.postMessage(request);
    });
    if ("result" in reply) return reply.result;
    // WebAssembly cannot be interrupted, and a worker does not load a failed script again.
    if (reply.fault.kind === "cancelled" || reply.fault.kind === "unloaded") {
      worker.terminate();
      this.#worker = undefined;
    }
    throw new Failure(reply.fault);
  }
}
