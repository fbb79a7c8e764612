// A thread that sends requests one after the other and times them, so that no load in the main thread delays its clock.
import { once } from "node:events";
import { setTimeout as pause } from "node:timers/promises";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { type Call, send } from "./load.ts";

const PAUSE_MS = 20;

export class Bystander {
  readonly #thread = new Worker(new URL(import.meta.url));

  /** Sends the calls in a circle while `work` runs. Gives its result, and each call's milliseconds. */
  async timeDuring<Result>(calls: readonly Call[], work: () => Promise<Result>): Promise<[Result, number[]]> {
    this.#thread.postMessage(calls);
    await once(this.#thread, "message");
    const result = await work();
    this.#thread.postMessage("stop");
    return [result, (await once(this.#thread, "message"))[0]];
  }

  async end(): Promise<void> {
    await this.#thread.terminate();
  }
}

while (!isMainThread && parentPort) {
  const [calls] = await once(parentPort, "message");
  const stopped = once(parentPort, "message").then(() => true);
  // This opens the connection.
  await send(calls[0]);
  parentPort.postMessage("started");
  const times: number[] = [];
  do {
    const start = performance.now();
    await send(calls[times.length % calls.length]);
    times.push(performance.now() - start);
  } while (!(await Promise.race([stopped, pause(PAUSE_MS, false)])));
  parentPort.postMessage(times);
}
