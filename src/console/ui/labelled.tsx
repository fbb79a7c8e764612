import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";

/** The attributes that tie a control to its label, hint and error. */
export interface ControlAttributes {
  readonly id: string;
  readonly "aria-label"?: string | undefined;
  readonly "aria-describedby"?: string | undefined;
  readonly "aria-invalid"?: boolean | undefined;
  readonly "aria-required"?: boolean | undefined;
}

interface LabelledProps {
  label: string;
  hint?: string | undefined;
  error?: string | undefined;
  isRequired?: boolean;
  children: (tie: ControlAttributes) => ComponentChildren;
}

export function Labelled({ label, hint, error, isRequired, children }: LabelledProps): VNode {
  const id = useId();
  const note = error || hint;
  return (
    <div class="labelled">
      <div class="label">
        <label for={id}>{label}</label>
        {isRequired && <span aria-hidden="true">Required</span>}
      </div>
      {children({
        id,
        "aria-describedby": note ? `${id}-note` : undefined,
        "aria-invalid": error ? true : undefined,
        "aria-required": isRequired || undefined,
      })}
      {note && (
        <p id={`${id}-note`} class={error ? "note bad" : "note"}>
          {note}
        </p>
      )}
    </div>
  );
}
