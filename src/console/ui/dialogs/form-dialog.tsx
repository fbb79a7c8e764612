import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Call } from "../../api/call.ts";
import type { Failure } from "../../api/http.ts";
import { useWrite, type Work } from "../../state/use-write.ts";
import { Dialog } from "./dialog.tsx";
import { WriteStatus } from "./write-status.tsx";

interface FormDialogProps {
  title: string;
  action: string;
  isGrave?: boolean;
  isBlocked?: boolean;
  /** The fields that show their own errors. */
  placed?: readonly string[];
  onSubmit(values: Record<string, string>, call: Call): ReturnType<Work>;
  onClose(): void;
  children: (failure: Failure | undefined) => ComponentChildren;
}

/** Closes once `onSubmit` has succeeded, and otherwise says why it failed. Closing it sooner doesn't stop the write. */
export function FormDialog(props: FormDialogProps): VNode {
  const write = useWrite();
  const isOpen = useRef(true);
  useLayoutEffect(
    () => () => {
      isOpen.current = false;
    },
    [],
  );
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const values = Object.fromEntries(new FormData(event.currentTarget as HTMLFormElement)) as Record<string, string>;
    // By then the same dialog may have been opened again, for something else.
    void write
      .run((call) => props.onSubmit(values, call))
      .then((isDone) => isDone && isOpen.current && props.onClose());
  };
  return (
    <Dialog title={props.title} onClose={props.onClose}>
      <form class="stack" autocomplete="off" onSubmit={submit}>
        {props.children(write.failure)}
        <WriteStatus write={write} placed={props.placed} />
        <div class="buttons end">
          <button type="button" onClick={props.onClose}>
            {write.isBusy ? "Close" : props.action.startsWith("Cancel") ? "Go back" : "Cancel"}
          </button>
          <button
            type="submit"
            class={props.isGrave ? "primary danger" : "primary"}
            disabled={props.isBlocked}
            aria-disabled={write.isBusy}
          >
            {props.action}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
