import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { call } from "../api/call.ts";
import { Failure, failureOf, newIdempotencyKey } from "../api/http.ts";
import type { Texts } from "../form/typed-texts.ts";
import { apiPath, offers, placeOf } from "../model/model.ts";
import { headingOf } from "../model/words.ts";
import { go, isStillHere, route, withQuery } from "../state/route.ts";
import { Dialog } from "../ui/dialogs/dialog.tsx";
import { FormDialog } from "../ui/dialogs/form-dialog.tsx";
import { announce } from "../ui/toast.tsx";
import { fieldsOfInput, inputOf } from "./input-fields.ts";
import { InputForm } from "./input-form.tsx";
import { type OperationDialogProps, titleOf } from "./operation-dialog.ts";
import { entityIn, Result } from "./result.tsx";

/** By the problem's code, where the API's own message is written for programmers. */
const ADVICE: Readonly<Record<string, string>> = {
  precondition_failed:
    "Nothing was done: someone else has changed this since it was shown. Close this, and look again.",
  idempotency_key_reused: "Your earlier attempt went through, so this one was not made. Close this to see the outcome.",
};

/** Asks for a command's input, runs the command, and then opens the entity or shows the values that it returned. */
export function CommandDialog(props: OperationDialogProps): VNode {
  const { operation, target } = props;
  const fields = fieldsOfInput(operation.input);
  const [texts, setTexts] = useState<Texts>({});
  const [shown, setShown] = useState<{ readonly output: unknown }>();
  // One key for every attempt, so that editing the form after a lost answer can't run the command twice.
  const [idempotencyKey] = useState(newIdempotencyKey);
  const progress = useRef({ wasSent: false, hasOutput: false, isClosed: false }).current;
  const isHere = isStillHere();

  const close = (): void => {
    progress.isClosed = true;
    props.onClose();
    // A command may change anything, and one that failed may have been overtaken or have lost only its answer.
    if (progress.wasSent && isHere()) go(withQuery(route.value.path, route.value.query), "replaceState");
  };
  const run = async (): Promise<void> => {
    const request = { method: "POST", body: inputOf(fields, texts), version: target.version, idempotencyKey };
    progress.wasSent = true;
    const output = await call(apiPath(`${target.place}/${operation.name}`), request).catch((error: unknown) => {
      const detail = ADVICE[failureOf(error).code ?? ""];
      throw detail ? new Failure({ detail }) : error;
    });
    announce(`${titleOf(props)}: done.`);
    if (progress.isClosed || output === undefined) return;
    const entity = entityIn(output);
    if (!entity || !offers(entity.kind, "findById")) {
      progress.hasOutput = true;
      return setShown({ output });
    }
    const place = placeOf(entity.kind, entity.row.id);
    if (place !== target.place && isHere()) go(place);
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
        </>
      )}
    </FormDialog>
  );
}
