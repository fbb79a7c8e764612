import { randomKey } from "../../client/transport/send.ts";
import type { ImportOptions } from "../../transfer/import/import-types.ts";
import { changed } from "../state/route.ts";
import type { FileColumns } from "./file-columns.ts";

export interface ChosenFile {
  readonly name: string;
  /** A copy, so that what is imported is what the dry run read, even if the file has changed since. */
  readonly bytes: Blob;
  readonly idempotencyKey: string;
}

/** A file, and how the user wants it to be imported. */
export interface Draft {
  readonly file?: ChosenFile;
  readonly options: URLSearchParams;
  readonly mapping: FileColumns;
  /** The heading of the ids, once the API has said that they are those of existing entities. */
  readonly idHeading?: string | undefined;
}

/** The options that change which headings a file has. */
export const LAYOUT = ["sheet", "delimiter", "encoding"];

/** Stays the same for as long as the headings do. */
export function layoutOf({ file, options }: Draft): string {
  return [file?.idempotencyKey, ...LAYOUT.map((name) => options.get(name))].join();
}

/** Whether the file has the ids of existing entities, and the user has chosen to skip them. */
export function makesCopies({ idHeading, mapping }: Draft): boolean {
  return idHeading !== undefined && mapping.get(idHeading) === null;
}

/** A file with the ids of existing entities updates them, unless the user has chosen something else. */
export function parametersOf(draft: Draft): URLSearchParams {
  const { options, mapping, idHeading } = draft;
  return changed(options, {
    upsert: options.get("upsert") ?? (idHeading === undefined || makesCopies(draft) ? "" : "id"),
    columns: mapping.size > 0 ? JSON.stringify(Object.fromEntries(mapping)) : "",
  });
}

/** A mended file keeps the choices that were made for it, except that of making copies: every export has the same name. */
export function withFile(draft: Draft, name: string, bytes: Blob): Draft {
  const file = { name, bytes, idempotencyKey: randomKey() };
  if (name === draft.file?.name) return { ...withIdsRead(draft), file, idHeading: undefined };
  // The date order or the encoding of one file says nothing about another.
  const options = new URLSearchParams([...draft.options].filter(([option]) => !draft.file || option === "upsert"));
  return { file, options, mapping: new Map() };
}

export function withOption(draft: Draft, name: string, value: string): Draft {
  const next = { ...draft, options: changed(draft.options, { [name]: value }) };
  if (LAYOUT.includes(name)) return { ...next, mapping: new Map(), idHeading: undefined };
  if (name !== "upsert" || draft.idHeading === undefined) return next;
  if (value === "") return withMapping(next, new Map([[draft.idHeading, null]]));
  // Updating by id is left automatic, so that the choice doesn't carry over to the next file.
  return withIdsRead(value === "id" ? { ...next, options: changed(next.options, { upsert: "" }) } : next);
}

export function withMapping(draft: Draft, changes: FileColumns): Draft {
  return { ...draft, mapping: new Map([...draft.mapping, ...changes]) };
}

/** Adds the parameters of one of an error's `choices`. */
export function withChoice(draft: Draft, { columns = {}, ...others }: ImportOptions): Draft {
  const next = Object.entries(others).reduce((before, [name, value]) => withOption(before, name, `${value}`), draft);
  return withMapping(next, new Map(Object.entries(columns)));
}

function withIdsRead(draft: Draft): Draft {
  return { ...draft, mapping: new Map([...draft.mapping].filter(([heading]) => heading !== draft.idHeading)) };
}
