import { useMemo, useState } from "preact/hooks";
import { findExistingId } from "../../client/files.ts";
import type { Send } from "../../client/transport/send.ts";
import type { Doubt, ImportResult } from "../../transfer/import/import-types.ts";
import { send } from "../api/call.ts";
import { type Failure, failureOf, type InputError } from "../api/http.ts";
import { mayImport } from "../model/abilities.ts";
import { apiPath } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { changed, withQuery } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import { type Draft, layoutOf, parametersOf } from "./draft.ts";
import { columnsOfRefusal, type FileColumns } from "./file-columns.ts";

export interface Answer extends ImportResult {
  readonly encoding: string | null;
}

export interface Import {
  readonly draft: Draft;
  readonly parameters: URLSearchParams;
  readonly columns: FileColumns;
  /** Those that are confirmed too, which the API no longer lists. */
  readonly doubts: ReadonlyMap<Doubt, readonly InputError[]>;
  readonly accepted: readonly Doubt[];
  readonly isChecking: boolean;
  /** Of the dry run for the present file and choices. */
  readonly result: Answer | undefined;
  readonly failure: Failure | undefined;
  change(edit: (draft: Draft) => Draft): void;
  accept(doubts: readonly Doubt[]): void;
  checkAgain(): void;
  store(send: Send): Promise<ImportResult>;
}

/** Every choice of file, option or column gets a dry run. */
export function useImport(kind: Kind): Import {
  const [draft, change] = useState<Draft>({
    options: new URLSearchParams(mayImport(kind, "create") ? {} : { upsert: "id" }),
    mapping: new Map(),
  });
  const { file } = draft;
  const parameters = parametersOf(draft);

  // Another file or mapping may raise the same doubt about other cells, so a confirmation doesn't carry over to it.
  const reading = `${file?.idempotencyKey} ${parameters}`;
  const [confirmed, setConfirmed] = useState<{ reading?: string; doubts: readonly Doubt[] }>({ doubts: [] });
  const accepted = confirmed.reading === reading ? confirmed.doubts : [];
  const query = changed(parameters, { accept: accepted.join() });

  const post = async (through: Send, dryRun: string): Promise<Answer> => {
    const { body, headers } = await through({
      method: "POST",
      path: apiPath(withQuery(`${kind.path}/import`, changed(query, { dryRun }))),
      content: file && { bytes: file.bytes, headers: { "Content-Type": mediaTypeOf(file.name) } },
      idempotencyKey: file?.idempotencyKey,
    });
    return { ...(body as ImportResult), encoding: headers.get("Import-Encoding") };
  };
  const noteIds = (error: unknown): never => {
    const idHeading = mayImport(kind, "update") ? findExistingId(failureOf(error).errors)?.column : undefined;
    if (idHeading !== undefined) change((now) => (layoutOf(now) === layoutOf(draft) ? { ...now, idHeading } : now));
    throw error;
  };
  const trial = useLoad(`${file?.idempotencyKey} ${query}`, async () => file && post(send, "true").catch(noteIds));
  const result = trial.isLoading ? undefined : trial.value;

  // Headings and doubts are gathered over the dry runs, so that each keeps its place while others are settled.
  const seen = useMemo(() => new Map<string, string | null | undefined>(), [layoutOf(draft)]);
  const reported = trial.failure ? columnsOfRefusal(trial.failure) : Object.entries(result?.columns ?? {});
  for (const [heading, name] of reported) seen.set(heading, name);
  const doubts = useMemo(() => new Map<Doubt, InputError[]>(), [reading]);
  for (const [doubt, errors] of Map.groupBy(trial.failure?.errors ?? [], ({ accept }) => accept))
    if (doubt) doubts.set(doubt, errors);

  return {
    draft,
    parameters,
    columns: result ? new Map(seen) : new Map([...seen, ...draft.mapping]),
    doubts,
    accepted,
    isChecking: file !== undefined && trial.isLoading,
    result,
    failure: trial.failure,
    change,
    accept: (all) => setConfirmed({ reading, doubts: all }),
    checkAgain: trial.reload,
    store: (through) => post(through, ""),
  };
}

/** The API tells gzip and xlsx by their first bytes, whatever the type. */
function mediaTypeOf(name: string): string {
  if (/\.(ndjson|jsonl)(\.gz)?$/i.test(name)) return "application/x-ndjson";
  return /\.[ct]sv(\.gz)?$/i.test(name) ? "text/csv" : "application/octet-stream";
}
