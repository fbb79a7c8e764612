import type { VNode } from "preact";
import { crumbsOf } from "../entity/breadcrumbs.ts";
import { takesWorkbooks } from "../model/abilities.ts";
import type { Kind } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { go, hrefOf, isStillHere } from "../state/route.ts";
import { useWrite, type Work } from "../state/use-write.ts";
import { WriteStatus } from "../ui/dialogs/write-status.tsx";
import { Heading } from "../ui/heading.tsx";
import { Labelled } from "../ui/labelled.tsx";
import { Loading } from "../ui/states.tsx";
import { ColumnMapping } from "./column-mapping.tsx";
import { type Draft, withChoice, withFile, withMapping, withOption } from "./draft.ts";
import { ImportOptions } from "./import-options.tsx";
import { Doubts } from "./outcome/doubts.tsx";
import { ExistingIds } from "./outcome/existing-ids.tsx";
import { Passed } from "./outcome/passed.tsx";
import { Refused } from "./outcome/refused.tsx";
import { useImport } from "./use-import.ts";

const ENDINGS = ".csv,.tsv,.txt,.json,.ndjson,.jsonl,.gz";

/** Only a file whose dry run passed can be imported. */
export function ImportPage({ kind }: { kind: Kind }): VNode {
  const trial = useImport(kind);
  const { draft, parameters, columns, result } = trial;
  const { file } = draft;
  const hasWorkbooks = takesWorkbooks();
  const write = useWrite();
  const failure = write.failure ?? trial.failure;
  const mayRecover = trial.failure && (trial.failure.status === 0 || trial.failure.status >= 500);

  const change = (edit: (before: Draft) => Draft): void => {
    write.clear();
    trial.change(edit);
  };
  const setOption = (name: string, value: string): void => change((before) => withOption(before, name, value));
  const choose = async (input: HTMLInputElement): Promise<void> => {
    const picked = input.files?.[0];
    if (!picked) return;
    const bytes = new Blob([await picked.arrayBuffer()]);
    trial.change((before) => withFile(before, picked.name, bytes));
    // Otherwise choosing the same file again, once it is mended, would go unnoticed.
    input.value = "";
  };
  const store: Work = async (_call, send) => {
    const isHere = isStillHere();
    const { created, updated, unchanged } = await trial.store(send);
    if (isHere()) go(kind.path);
    const rest = unchanged > 0 ? `, ${unchanged.toLocaleString()} unchanged` : "";
    return { text: `Imported: ${created.toLocaleString()} created, ${updated.toLocaleString()} updated${rest}.` };
  };
  const others = hasWorkbooks ? "An Excel workbook (.xlsx), JSON or NDJSON" : "JSON or NDJSON";
  return (
    <div class="import">
      <Heading title={`Import ${wordsOf(kind.plural)}`} crumbs={crumbsOf(kind)} />
      <div class="card">
        <div class="padded stack">
          <Labelled label="CSV file" hint={`Its first row holds the headings. ${others} works too.`}>
            {(tie) => (
              <div class="drop">
                <strong>{file?.name ?? "Choose a file, or drop it here"}</strong>
                {file && <span class="faint">Choose another, or the same one once it is mended</span>}
                <input
                  {...tie}
                  type="file"
                  accept={hasWorkbooks ? `${ENDINGS},.xlsx` : ENDINGS}
                  onChange={({ currentTarget }) => write.run(() => choose(currentTarget))}
                />
              </div>
            )}
          </Labelled>
          <ImportOptions
            kind={kind}
            options={parameters}
            workbook={hasWorkbooks && /\.xlsx$/i.test(file?.name ?? "") ? file?.name : undefined}
            onChange={setOption}
          />
          <ExistingIds kind={kind} draft={draft} onUpsert={(key) => setOption("upsert", key)} />
          {columns.size > 0 && (
            <ColumnMapping
              kind={kind}
              columns={columns}
              onChange={(changes) => change((before) => withMapping(before, changes))}
            />
          )}
          <Doubts
            doubts={trial.doubts}
            accepted={trial.accepted}
            onChange={(accepted) => {
              write.clear();
              trial.accept(accepted);
            }}
          />
          {trial.isChecking && <Loading />}
          {failure && (
            <Refused
              kind={kind}
              failure={failure}
              onChoose={(chosen) => change((before) => withChoice(before, chosen))}
            />
          )}
          {write.isUncertain && <WriteStatus write={write} />}
          {!failure && result && <Passed kind={kind} result={result} />}
        </div>
        <div class="form-foot buttons">
          <button
            type="button"
            class="primary"
            disabled={!result}
            aria-disabled={write.isBusy}
            onClick={() => write.run(store)}
          >
            {write.isBusy && result ? "Importing…" : "Import"}
          </button>
          {mayRecover && (
            <button type="button" onClick={trial.checkAgain}>
              Try again
            </button>
          )}
          {!write.isBusy && (
            <a class="button quiet" href={hrefOf(kind.path)}>
              Cancel
            </a>
          )}
        </div>
      </div>
    </div>
  );
}
