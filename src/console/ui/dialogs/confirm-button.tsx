import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { Call } from "../../api/call.ts";
import type { Work } from "../../state/use-write.ts";
import { Labelled } from "../labelled.tsx";
import { FormDialog } from "./form-dialog.tsx";

interface ConfirmProps {
  /** The verb on both buttons. */
  action: string;
  /** What it is done to. */
  subject: string;
  /** For the gravest: the subject must be typed. */
  isTyped?: boolean;
  /** Controls below the text. `onConfirm` is given their values. */
  controls?: ComponentChildren;
  onConfirm(call: Call, values: Readonly<Record<string, string>>): ReturnType<Work>;
  children: ComponentChildren;
}

/** A button for what can't be undone. */
export function ConfirmButton({ action, subject, isTyped, controls, onConfirm, children }: ConfirmProps): VNode {
  const [typed, setTyped] = useState<string>();
  return (
    <>
      <button type="button" class="danger" onClick={() => setTyped("")}>
        {action}
      </button>
      {typed !== undefined && (
        <FormDialog
          title={`${action} “${subject}”?`}
          action={action}
          isGrave
          isBlocked={isTyped && typed.trim() !== subject.trim()}
          onSubmit={(values, call) => onConfirm(call, values)}
          onClose={() => setTyped(undefined)}
        >
          {() => (
            <>
              <p>{children} This can't be undone.</p>
              {controls}
              {isTyped && (
                <Labelled label="Type its name to confirm">
                  {(tie) => <input {...tie} value={typed} onInput={(event) => setTyped(event.currentTarget.value)} />}
                </Labelled>
              )}
            </>
          )}
        </FormDialog>
      )}
    </>
  );
}
