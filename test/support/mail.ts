import { vi } from "vitest";
import type { Mail } from "../../src/index.ts";
import type { RunningWorker } from "./stack.ts";

/** The mail that an isolate has printed so far. */
export function mailOf({ logLines }: Pick<RunningWorker, "logLines">): Mail[] {
  return logLines.filter((line) => line.startsWith('{"mail":')).map((line) => JSON.parse(line).mail);
}

const taken = new WeakMap<object, Set<number>>();

/** Waits for the oldest mail to this address, and of this kind, that no call has given yet. */
export function nextMail(worker: Pick<RunningWorker, "logLines">, to: string, kind?: Mail["kind"]): Promise<Mail> {
  const read = taken.get(worker.logLines) ?? new Set();
  taken.set(worker.logLines, read);
  return vi.waitFor(
    () => {
      const all = mailOf(worker);
      const at = all.findIndex((mail, at) => !read.has(at) && mail.to === to && mail.kind === (kind ?? mail.kind));
      if (at < 0) throw new Error(`No mail has come for ${to}.`);
      read.add(at);
      return all[at] as Mail;
    },
    { timeout: 10_000 },
  );
}
