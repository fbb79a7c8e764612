import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Write } from "../state/use-write.ts";
import { WriteStatus } from "../ui/dialogs/write-status.tsx";

interface EntityFormProps {
  write: Write;
  /** The fields that show their own errors. */
  placed: readonly string[];
  /** Keeps the buttons in view, however long the form. */
  isDirty: boolean;
  buttons: ComponentChildren;
  onSubmit(): void;
  children: ComponentChildren;
}

/** After a failure, the first marked field or child takes the focus. */
export function EntityForm({ write, placed, isDirty, buttons, onSubmit, children }: EntityFormProps): VNode {
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(
    () => form.current?.querySelector<HTMLElement>("[aria-invalid], [data-problem]")?.focus(),
    [write.failure],
  );
  const submit = (event: Event): void => {
    event.preventDefault();
    onSubmit();
  };
  return (
    <form ref={form} class="card entity-form" autocomplete="off" onSubmit={submit}>
      {children}
      {buttons && (
        <div class={isDirty ? "form-foot unsaved" : "form-foot"}>
          <WriteStatus write={write} placed={placed} />
          <div class="buttons">{buttons}</div>
        </div>
      )}
    </form>
  );
}
