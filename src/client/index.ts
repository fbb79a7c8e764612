import type { App } from "../repository/types/app-types.ts";
import { callerMethods } from "./caller.ts";
import { exportAt, filesAt } from "./files.ts";
import { type LiveOptions, liveChanges } from "./live.ts";
import { idMakers } from "./new-id.ts";
import { operationsAt } from "./operations.ts";
import { collections } from "./paths.ts";
import { findOrNull, list, type ReadOptions, readsAt } from "./reads.ts";
import { rawRequests } from "./request.ts";
import type { Members } from "./transport/encode.ts";
import { avoidingLongUrls } from "./transport/long-urls.ts";
import { type ClientOptions, createTransport, rootOf } from "./transport/send.ts";
import type { VersionOf } from "./types/api-version-types.ts";
import type { Client } from "./types/client-types.ts";
import { batch, sendOperation, writesAt } from "./writes.ts";

export type { Paged } from "./paged.ts";
export { ProblemError } from "./transport/problem-error.ts";
export type { ClientOptions } from "./transport/send.ts";
export type { Client } from "./types/client-types.ts";

/**
 * A client whose types come from the API's. Import the API with `import type`, and none of its code is bundled.
 *
 * @example
 * const client = createClient<typeof api>({ url: "https://shop.example", token: "kin_…" });
 * const v2 = createClient<typeof api, "v2">({ url: "https://shop.example", token: "kin_…", version: "v2" });
 */
export function createClient<A extends App, Version extends VersionOf<A> = "v1">(
  options: ClientOptions<NoInfer<Version>> & (Version extends "v1" ? unknown : { readonly version: NoInfer<Version> }),
): Client<A, Version> {
  const send = avoidingLongUrls(createTransport(options as ClientOptions));
  const sendAnywhere = createTransport(options as ClientOptions, rootOf(options as ClientOptions));
  const idsAt = idMakers(send);
  // No domain can have one of these names.
  const root = {
    entities: { findById: (id: unknown, given?: ReadOptions) => findOrNull(send, "/entities", id, given) },
    changes: Object.assign((given?: ReadOptions) => list(send, "/changes", given), {
      live: (given?: LiveOptions) => liveChanges(send, options as ClientOptions, given),
    }),
    batch: batch.bind(undefined, send),
  };
  const declared = (path: string, name: string): unknown =>
    name.startsWith("searchBy")
      ? Object.assign((params: Members, given?: ReadOptions) => list(send, `${path}/${name}`, given, params), {
          export: (params: Members, given?: Members) => exportAt(send, `${path}/${name}`, given, params),
        })
      : operationsAt(path, name, (describe) => sendOperation(send, describe));
  // At run time there are only paths. This is where they take on the API's types.
  return collections(
    root,
    { ...callerMethods(send), ...rawRequests(sendAnywhere) },
    (path) => ({ ...readsAt(send, path), ...writesAt(send, path), ...filesAt(send, path), ...idsAt(path) }),
    declared,
  ) as never;
}
