import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { failureOf } from "../api/http.ts";
import { signInState } from "../state/session.ts";
import { Store, useStore } from "../state/store.ts";
import { Icon } from "./icon.tsx";

interface Message {
  readonly text: string;
  readonly undo?: (() => Promise<void>) | undefined;
  readonly isLasting: boolean;
}

const SHOWN_MS = 5_000;
const message = new Store<Message | undefined>(undefined);

function dismiss(): void {
  message.value = undefined;
}

signInState.listen(dismiss);

/** One that offers to undo stays until it is dismissed or replaced. */
export function announce(text: string, undo?: Message["undo"]): void {
  message.value = { text, undo, isLasting: undo !== undefined };
}

export function announceFailure(error: unknown): void {
  message.value = { text: failureOf(error).message, isLasting: true };
}

export function Toast(): VNode {
  const shown = useStore(message);
  useEffect(() => {
    const timer = shown && !shown.isLasting ? setTimeout(dismiss, SHOWN_MS) : undefined;
    return () => clearTimeout(timer);
  }, [shown]);
  const undo = (): void => {
    dismiss();
    shown?.undo?.().catch(announceFailure);
  };
  return (
    <div class="toasts" role="status">
      {shown && (
        <div class="toast">
          <span>{shown.text}</span>
          {shown.undo && (
            <button type="button" onClick={undo}>
              Undo
            </button>
          )}
          <button type="button" aria-label="Dismiss" onClick={dismiss}>
            <Icon name="close" />
          </button>
        </div>
      )}
    </div>
  );
}
