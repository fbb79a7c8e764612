import type { VNode } from "preact";
import { go, mayLeave } from "../state/route.ts";
import { endSession } from "../state/session.ts";
import { writeUnattended } from "../state/writes.ts";

export function SignOutButton({ style }: { style?: string }): VNode {
  const signOut = (): Promise<void> => writeUnattended(() => endSession().then(() => go("/")));
  return (
    <button type="button" class={style} onClick={() => mayLeave() && signOut()}>
      Sign out
    </button>
  );
}
