import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../api/call.ts";
import { newIdempotencyKey } from "../api/http.ts";
import { apiPath } from "../api/model.ts";
import type { Kind } from "../api/outline.ts";
import { wordsOf } from "../api/words.ts";
import { crumbsOf } from "../entity/breadcrumbs.ts";
import { changed, go, hrefOf, isStillHere, withQuery } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import { useTask } from "../state/use-task.ts";
import { Heading } from "../ui/heading.tsx";
import { Labelled } from "../ui/labelled.tsx";
import { Loading } from "../ui/states.tsx";
import { announce } from "../ui/toast.tsx";
import { ImportOptions } from "./import-options.tsx";
import { type Counts, Preview, RowErrors } from "./outcome.tsx";

interface Chosen {
  readonly name: string;
  /** A copy, so that what is imported is what the dry run read, even if the file has changed since. */
  readonly bytes: Blob;
  readonly idempotencyKey: string;
}

/** Every choice of file or options gets a dry run, and only one that passed can be imported. */
export function ImportPage({ kind }: { kind: Kind }): VNode {
  const [file, setFile] = useState<Chosen>();
  const [options, setOptions] = useState(new URLSearchParams());
  const task = useTask();
  const post = ({ name, bytes, idempotencyKey }: Chosen, dryRun: string): Promise<Counts> =>
    call(apiPath(withQuery(`${kind.path}/import`, changed(options, { dryRun }))), {
      method: "POST",
      body: bytes,
      idempotencyKey,
      type: /\.(ndjson|jsonl)$/i.test(name) ? "application/x-ndjson" : "text/csv",
    });
  const trial = useLoad(`${file?.idempotencyKey} ${options}`, async () => file && post(file, "true"));
  const counts = trial.isLoading ? undefined : trial.value;
  const failure = task.failure ?? trial.failure;

  const choose = async (input: HTMLInputElement): Promise<void> => {
    const picked = input.files?.[0];
    if (!picked) return;
    setFile({ name: picked.name, bytes: new Blob([await picked.arrayBuffer()]), idempotencyKey: newIdempotencyKey() });
    // Otherwise choosing the same file again, once it is mended, would go unnoticed.
    input.value = "";
  };
  const store = async (): Promise<void> => {
    if (!file || !counts) return;
    const isHere = isStillHere();
    const { created, updated } = await post(file, "");
    if (isHere()) go(kind.path);
    announce(`Imported: ${created.toLocaleString()} created, ${updated.toLocaleString()} updated.`);
  };
  const setOption = (name: string, value: string): void => {
    task.clear();
    setOptions(changed(options, { [name]: value }));
  };
  return (
    <div class="narrow">
      <Heading title={`Import ${wordsOf(kind.plural)}`} crumbs={crumbsOf(kind)} />
      <div class="card">
        <div class="padded stack">
          <Labelled label="CSV file" hint="Its first row names the fields. NDJSON works too.">
            {(tie) => (
              <div class="drop">
                <strong>{file?.name ?? "Choose a file, or drop it here"}</strong>
                {file && <span class="faint">Choose another, or the same one once it is mended</span>}
                <input
                  {...tie}
                  type="file"
                  accept=".csv,.tsv,.txt,.ndjson,.jsonl"
                  onChange={({ currentTarget }) => task.run(() => choose(currentTarget))}
                />
              </div>
            )}
          </Labelled>
          <ImportOptions kind={kind} options={options} onChange={setOption} />
          {file && trial.isLoading && <Loading />}
          {failure ? <RowErrors failure={failure} /> : counts && <Preview counts={counts} />}
        </div>
        <div class="form-foot buttons">
          <button
            type="button"
            class="primary"
            disabled={!counts}
            aria-disabled={task.isBusy}
            onClick={() => task.run(store)}
          >
            {task.isBusy && counts ? "Importing…" : "Import"}
          </button>
          {!task.isBusy && (
            <a class="button quiet" href={hrefOf(kind.path)}>
              Cancel
            </a>
          )}
        </div>
      </div>
    </div>
  );
}
