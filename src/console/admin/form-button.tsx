import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Call } from "../api/call.ts";
import type { Outcome } from "../state/use-write.ts";
import { FormDialog } from "../ui/dialogs/form-dialog.tsx";
import { errorAt } from "../ui/dialogs/write-status.tsx";
import { type ControlAttributes, Labelled } from "../ui/labelled.tsx";
import { openLastingDialog } from "./lasting-dialog.ts";
import { NewSecret, type Secret } from "./new-secret.tsx";

export interface FormField {
  readonly name: string;
  readonly label: string;
  readonly hint?: string;
  readonly isRequired?: boolean;
  /** In place of a line of text. It gives the form a value under the field's name. */
  control?(tie: ControlAttributes): VNode;
}

export type FormValues = Readonly<Record<string, string>>;

interface FormButtonProps {
  label: string;
  action: string;
  style?: string;
  /** What the form does, where its fields don't say. */
  about?: string;
  fields: readonly FormField[];
  values?: FormValues;
  /** `initial` is what the form was opened with. A secret in the result is shown, even if the form has been closed. */
  onSubmit(values: FormValues, call: Call, initial: FormValues): Promise<Outcome | Secret>;
}

/** A button that opens a form about a tenant, a key, a webhook, a member or a share. */
export function FormButton({ label, action, style, about, fields, values = {}, onSubmit }: FormButtonProps): VNode {
  const [initial, setInitial] = useState<FormValues>();
  const button = useRef<HTMLButtonElement>(null);
  const submit = async (given: FormValues, call: Call): Promise<Outcome | undefined> => {
    const result = await onSubmit(given, call, initial ?? {});
    if ("text" in result) return result;
    openLastingDialog(
      (close) => <NewSecret given={result} onClose={close} />,
      () => button.current?.focus(),
    );
    return undefined;
  };
  return (
    <>
      <button ref={button} type="button" class={style} onClick={() => setInitial(values)}>
        {label}
      </button>
      {initial && (
        <FormDialog
          title={label}
          action={action}
          placed={fields.map(({ name }) => name)}
          onSubmit={submit}
          onClose={() => setInitial(undefined)}
        >
          {(failure) => (
            <>
              {about && <p>{about}</p>}
              {fields.map(({ name, control, ...labels }) => (
                <Labelled key={name} {...labels} error={errorAt(failure, name)}>
                  {(tie) => control?.(tie) ?? <input {...tie} name={name} defaultValue={initial[name] ?? ""} />}
                </Labelled>
              ))}
            </>
          )}
        </FormDialog>
      )}
    </>
  );
}
