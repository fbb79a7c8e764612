import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { FormDialog } from "../ui/dialogs/form-dialog.tsx";
import { Labelled } from "../ui/labelled.tsx";
import { errorAt } from "../ui/states.tsx";
import { SecretDialog } from "./secret-dialog.tsx";

export interface FormField {
  readonly name: string;
  readonly label: string;
  readonly hint?: string;
  readonly isRequired?: boolean;
  readonly isInstant?: boolean;
}

interface FormButtonProps {
  label: string;
  action: string;
  style?: string;
  fields: readonly FormField[];
  values?: Readonly<Record<string, string | null>>;
  /** If its result holds a `key`, that is shown. */
  onSubmit(values: Record<string, string>): Promise<{ readonly key?: string }>;
  onDone(): void;
}

/** A button that opens a form of the operator's. */
export function FormButton({ label, action, style, fields, values, onSubmit, onDone }: FormButtonProps): VNode {
  const [isOpen, setOpen] = useState(false);
  const [secret, setSecret] = useState<string>();
  const submit = async (given: Record<string, string>): Promise<void> => {
    setSecret((await onSubmit(given)).key);
    onDone();
  };
  return (
    <>
      <button type="button" class={style} onClick={() => setOpen(true)}>
        {label}
      </button>
      {isOpen && (
        <FormDialog
          title={label}
          action={action}
          placed={fields.map(({ name }) => name)}
          onSubmit={submit}
          onClose={() => setOpen(false)}
        >
          {(failure) =>
            fields.map(({ name, isInstant, ...about }) => (
              <Labelled key={name} {...about} error={errorAt(failure, name)}>
                {(tie) =>
                  isInstant ? (
                    <input {...tie} name={name} type="datetime-local" />
                  ) : (
                    <input {...tie} name={name} defaultValue={values?.[name] ?? ""} />
                  )
                }
              </Labelled>
            ))
          }
        </FormDialog>
      )}
      {secret && !isOpen && <SecretDialog secret={secret} onClose={() => setSecret(undefined)} />}
    </>
  );
}
