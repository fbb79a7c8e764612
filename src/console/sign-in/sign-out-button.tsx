import type { VNode } from "preact";
import { go, mayLeave } from "../state/route.ts";
import { endSession } from "../state/session.ts";
import { announceFailure } from "../ui/toast.tsx";

export function SignOutButton({ style }: { style?: string }): VNode {
  return (
    <button type="button" class={style} onClick={() => mayLeave() && endSession().then(() => go("/"), announceFailure)}>
      Sign out
    </button>
  );
}
