import type { AnyEntity } from "../model/declare/declaration.ts";
import type { Row } from "../model/declare/entity-types.ts";
import type { App, ToMany } from "../repository/types/app-types.ts";
import type { DeletedOption, FieldPaths, FilterOptions, SortOptions } from "../repository/types/query-types.ts";
import type { ImportError, ImportOptions, ImportResult } from "../transfer/import/import-types.ts";
import { type Members, toQuery } from "./transport/encode.ts";
import type { Abortable, Content, Send, WriteOptions } from "./transport/send.ts";
import { getWholeFile } from "./transport/whole-file.ts";

/** A path such as `tags.name`, which gives a list of a many-to-many relation's members. */
type MemberPaths<R, A extends App> = R extends {
  type: "manyToMany";
  name: infer Name extends string;
  target: infer Target extends AnyEntity;
}
  ? `${Name}.${FieldPaths<Target, A, 0>["path"]}`
  : never;

export type ExportOptions<E extends AnyEntity, A extends App> = FilterOptions<E, A> &
  SortOptions<E, A> &
  DeletedOption &
  Abortable & {
    /** `csv` unless said otherwise. */
    readonly format?: "csv" | "ndjson" | "xlsx";
    readonly fields?: readonly Exclude<FieldPaths<E, A>["path"] | MemberPaths<ToMany<E, A>, A>, `${string}.count`>[];
  };

export interface Exports<E extends AnyEntity, A extends App> {
  /**
   * Every match, as a file. The response's body is still to be read: stream it, or ask it for `text()` or `blob()`.
   * Reading fails if the file was cut off.
   */
  export(options?: ExportOptions<E, A>): Promise<Response>;
}

interface ImportEncoding {
  /** The encoding that the file was read in, such as `utf-8` or `windows-1252`. */
  encoding: string;
}

export interface Imports<E extends AnyEntity> {
  /** Stores a file's rows, all or none. Its format, and whether it is gzipped, are told from what it holds. */
  import(
    file: string | Blob | ArrayBuffer | Uint8Array,
    options?: ImportOptions<keyof Row<E> & string> & WriteOptions,
  ): Promise<ImportResult<Partial<Row<E>>> & ImportEncoding>;
}

/** `own` are a finder's parameters. */
export async function exportAt(
  send: Send,
  path: string,
  { signal, ...options }: Members & Abortable = {},
  own?: Members,
): Promise<unknown> {
  return getWholeFile(send, `${path}/export${toQuery(options, own)}`, signal);
}

export function filesAt(send: Send, path: string): object {
  return {
    export: (options?: Members) => exportAt(send, path, options),
    import: async (
      bytes: Content["bytes"],
      { signal, idempotencyKey, upsert, ...options }: Members & WriteOptions = {},
    ) => {
      const content = { bytes, headers: { "Content-Type": "application/octet-stream" } };
      // An empty `upsert` is sent too, to be refused. Without it, every row would be created.
      const query = toQuery(options, { upsert });
      const request = { method: "POST", path: `${path}/import${query}`, content, signal, idempotencyKey, writes: true };
      const { body, headers } = await send(request);
      return { ...(body as ImportResult), encoding: headers.get("Import-Encoding") };
    },
  };
}

/** The error, if there is one, which says that a row has the id of an existing entity and so can update it. */
export function findExistingId<Found extends Partial<ImportError>>(errors: readonly Found[]): Found | undefined {
  return errors.find(({ choices }) => choices?.some(({ parameters }) => parameters.upsert === "id"));
}
