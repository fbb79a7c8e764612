import type { Call } from "../api/call.ts";
import type { Outcome } from "../state/use-write.ts";

type Members = Readonly<Record<string, unknown>>;

interface Patch {
  readonly path: string;
  readonly from: Members;
  readonly to: Members;
  /** What the toast says. */
  readonly text: string;
  onDone(): void;
}

/** Sends only the members that differ, so that another person's change to the others is kept. So does its Undo. */
export async function patch(call: Call, { path, from, to, text, onDone }: Patch): Promise<Outcome> {
  const changed = Object.keys(to).filter((name) => JSON.stringify(to[name]) !== JSON.stringify(from[name]));
  if (changed.length === 0) return { text: "Nothing was changed." };
  const send = async (through: Call, values: Members): Promise<void> => {
    await through(path, { method: "PATCH", body: JSON.stringify(values, changed) });
    onDone();
  };
  await send(call, to);
  return { text, undo: (through) => send(through, from).then(() => ({ text: "Undone." })) };
}
