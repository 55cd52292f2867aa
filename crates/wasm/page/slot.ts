import { changed } from "./changes.js";
import { Failure, type Fault } from "./jobs.js";

export interface Outcome<T> {
  value?: T;
  fault?: Fault;
}

/** The result of a job, which is kept as long as what went into it stays the same. */
export class Slot<T> {
  /** The last good result, whatever went into it. */
  latest?: T;
  /** When the running job began. */
  since?: number;
  #key?: string;
  #outcome: Outcome<T> = {};
  #ended: Promise<Outcome<T>> = Promise.resolve({});
  #job?: AbortController;

  get isRunning(): boolean {
    return this.since !== undefined;
  }

  get fault(): Fault | undefined {
    return this.#outcome.fault;
  }

  has(inputs: unknown): boolean {
    return this.#key === JSON.stringify(inputs);
  }

  /** It is empty unless a job with these inputs has ended. */
  outcome(inputs: unknown): Outcome<T> {
    return this.has(inputs) ? this.#outcome : {};
  }

  /** Starts `work` in the place of any other job, unless it has been started with these inputs. */
  fill(inputs: unknown, work: (signal: AbortSignal) => Promise<T>): Promise<Outcome<T>> {
    if (this.has(inputs)) return this.#ended;
    this.#job?.abort();
    const job = (this.#job = new AbortController());
    [this.#key, this.#outcome, this.since] = [JSON.stringify(inputs), {}, Date.now()];
    changed();
    const ended = work(job.signal).then(
      (value): Outcome<T> => ({ value }),
      (error: unknown): Outcome<T> => ({ fault: faultOf(error) }),
    );
    return (this.#ended = ended.then((outcome) => {
      if (job.signal.aborted) return { fault: { kind: "cancelled" } };
      this.#end(outcome);
      return outcome;
    }));
  }

  cancel(): void {
    if (!this.isRunning) return;
    this.#job?.abort();
    this.#end({ fault: { kind: "cancelled" } });
  }

  /** Has the next `fill` start again, if the last one failed. */
  allowRetry(): void {
    if (this.fault) [this.#key, this.#outcome] = [undefined, {}];
  }

  /** Stops a job that nobody waits for any more. */
  abandon(): void {
    if (!this.isRunning) return;
    this.cancel();
    this.allowRetry();
  }

  clear(): void {
    this.cancel();
    [this.#key, this.#outcome, this.latest] = [undefined, {}, undefined];
  }

  #end(outcome: Outcome<T>): void {
    [this.#outcome, this.latest, this.since] = [outcome, outcome.value ?? this.latest, undefined];
    changed();
  }
}

function faultOf(error: unknown): Fault {
  return error instanceof Failure ? error.fault : { kind: "internal", message: [String(error)] };
}
