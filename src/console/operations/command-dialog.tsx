import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Call } from "../api/call.ts";
import type { Texts } from "../form/typed-texts.ts";
import { apiPath, offers, placeOf } from "../model/model.ts";
import { headingOf } from "../model/words.ts";
import { go, isStillHere, route, withQuery } from "../state/route.ts";
import type { Outcome } from "../state/use-write.ts";
import { Dialog } from "../ui/dialogs/dialog.tsx";
import { FormDialog } from "../ui/dialogs/form-dialog.tsx";
import { fieldsOfInput, inputOf } from "./input-fields.ts";
import { InputForm } from "./input-form.tsx";
import { type OperationDialogProps, titleOf } from "./operation-dialog.ts";
import { entityIn, Result } from "./result.tsx";

/** Asks for a command's input, runs the command, and then opens the entity or shows the values that it returned. */
export function CommandDialog(props: OperationDialogProps): VNode {
  const { operation, target } = props;
  const fields = fieldsOfInput(operation.input);
  const [texts, setTexts] = useState<Texts>({});
  const [shown, setShown] = useState<{ readonly output: unknown }>();
  const progress = useRef({ wasSent: false, hasOutput: false, isClosed: false }).current;
  const isHere = isStillHere();

  // A command may change anything, and one that failed may have been overtaken.
  const refresh = (): void => {
    if (isHere()) go(withQuery(route.value.path, route.value.query), "replaceState");
  };
  const close = (): void => {
    progress.isClosed = true;
    props.onClose();
    if (progress.wasSent) refresh();
  };
  const show = (output: unknown): void => {
    const entity = entityIn(output);
    const place = entity && offers(entity.kind, "findById") ? placeOf(entity.kind, entity.row.id) : undefined;
    progress.hasOutput = place === undefined;
    if (place === undefined) setShown({ output });
    else if (place !== target.place && isHere()) go(place);
  };
  const run = async (_values: unknown, call: Call): Promise<Outcome> => {
    const request = { method: "POST", body: inputOf(fields, texts), version: target.version };
    const output = await call(apiPath(`${target.place}/${operation.name}`), request).finally(() => {
      progress.wasSent = true;
      if (progress.isClosed) refresh();
    });
    if (!progress.isClosed && output !== undefined) show(output);
    return { text: `${titleOf(props)}: done.` };
  };

  if (shown) {
    return (
      <Dialog title={titleOf(props)} onClose={close}>
        <div class="stack">
          <Result output={shown.output} />
          <div class="buttons end">
            <button type="button" onClick={close}>
              Close
            </button>
          </div>
        </div>
      </Dialog>
    );
  }
  return (
    <FormDialog
      title={titleOf(props)}
      action={headingOf(operation.name)}
      placed={fields.map(({ name }) => name)}
      onSubmit={run}
      onClose={() => progress.hasOutput || close()}
    >
      {(failure) => (
        <>
          {operation.description && <p>{operation.description}</p>}
          <InputForm fields={fields} texts={texts} failure={failure} onTexts={setTexts} />
          <p class="faint">There is no Undo for this.</p>
        </>
      )}
    </FormDialog>
  );
}
