import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { toQuery } from "../../client/transport/encode.ts";
import { call } from "../api/call.ts";
import type { Texts } from "../form/typed-texts.ts";
import { apiPath } from "../model/model.ts";
import { useLoad } from "../state/use-load.ts";
import { Dialog } from "../ui/dialogs/dialog.tsx";
import { WriteError } from "../ui/dialogs/write-status.tsx";
import { Loading } from "../ui/states.tsx";
import { fieldsOfInput, inputOf } from "./input-fields.ts";
import { InputForm } from "./input-form.tsx";
import { type OperationDialogProps, titleOf } from "./operation-dialog.ts";
import { Result } from "./result.tsx";

/** A query's form, above its result. A query that requires no input runs at once. */
export function QueryDialog(props: OperationDialogProps): VNode {
  const { operation, target, onClose } = props;
  const fields = fieldsOfInput(operation.input);
  const [texts, setTexts] = useState<Texts>({});
  const [runs, setRuns] = useState(fields.some(({ required }) => required) ? 0 : 1);
  const { value, failure, isLoading } = useLoad(`${runs}`, async () => {
    if (runs === 0) return undefined;
    const query = toQuery({}, JSON.parse(inputOf(fields, texts)));
    return { output: await call(apiPath(`${target.place}/${operation.name}${query}`)) };
  });
  const submit = (event: Event): void => {
    event.preventDefault();
    setRuns(runs + 1);
  };
  const isPlaced = failure?.errors.some(({ path }) => fields.some(({ name }) => name === path));
  return (
    <Dialog title={titleOf(props)} onClose={onClose}>
      <form class="stack query" autocomplete="off" onSubmit={submit}>
        {operation.description && <p>{operation.description}</p>}
        <InputForm fields={fields} texts={texts} failure={failure} onTexts={setTexts} />
        <WriteError failure={isPlaced ? undefined : failure} />
        <div class="buttons end">
          <button type="button" onClick={onClose}>
            Close
          </button>
          <button type="submit" class="primary">
            {fields.length > 0 ? "Show" : "Refresh"}
          </button>
        </div>
        {runs > 0 && isLoading ? <Loading /> : value && <Result output={value.output} />}
      </form>
    </Dialog>
  );
}
