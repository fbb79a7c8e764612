import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { failureOf } from "../api/http.ts";
import { signInState } from "../state/session.ts";
import { Icon } from "./icon.tsx";

interface Message {
  readonly text: string;
  readonly undo?: (() => Promise<void>) | undefined;
  readonly isLasting: boolean;
}

const SHOWN_MS = 5_000;
const message = signal<Message | undefined>(undefined);

function dismiss(): void {
  message.value = undefined;
}

signInState.subscribe(dismiss);

/** One that offers to undo stays until it is dismissed or replaced. */
export function announce(text: string, undo?: Message["undo"]): void {
  message.value = { text, undo, isLasting: undo !== undefined };
}

export function announceFailure(error: unknown): void {
  message.value = { text: failureOf(error).message, isLasting: true };
}

/** It stays until the function that it gives is called. */
export function announceProgress(text: string): () => void {
  const shown = { text, isLasting: true };
  message.value = shown;
  return () => message.value === shown && dismiss();
}

function undo(): void {
  const undoing = message.value?.undo;
  dismiss();
  undoing?.().catch(announceFailure);
}

// In a field that holds text, the key undoes typing.
addEventListener("keydown", (event) => {
  const isUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key.toLowerCase() === "z";
  const isElsewhere = (event.target as Element).closest("dialog, textarea, input:not([type=checkbox])");
  if (!isUndo || isElsewhere || !message.value?.undo) return;
  event.preventDefault();
  undo();
});

export function Toast(): VNode {
  const shown = message.value;
  useEffect(() => {
    const timer = shown && !shown.isLasting ? setTimeout(dismiss, SHOWN_MS) : undefined;
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div class="toasts" role="status">
      {shown && (
        <div class="toast">
          <span>{shown.text}</span>
          {shown.undo && (
            <button type="button" aria-keyshortcuts="Control+Z Meta+Z" title="Ctrl+Z, or ⌘Z" onClick={undo}>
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
