import { notFound } from "../model/problem.ts";
import { runBatch } from "../repository/batch.ts";
import { showEntity } from "../repository/view/output.ts";
import { refusePrecondition } from "./ask.ts";
import { noteOperations } from "./batch.ts";
import { readJson } from "./body.ts";
import type { Exchange } from "./exchange.ts";
import { withIdempotency } from "./idempotency.ts";
import { asNumber, asText, readParameters } from "./parameters.ts";
import type { Reply } from "./routes/route.ts";

/** A route that is about no one kind. */
export interface Endpoint {
  readonly method: "GET" | "POST";
  /** Below `/api/{version}`. A segment in braces matches any. */
  readonly path: string;
  answer(exchange: Exchange): Promise<Reply>;
}

export const ENDPOINTS: readonly Endpoint[] = [
  {
    method: "GET",
    path: "/entities/{id}",
    answer: async ({ visible, store, base, given, segments: [, id = ""] }) => {
      const found = await store.find(id, readParameters(given, { deleted: asText }));
      const kind = visible.kindOfId(id);
      if (!found || !kind) throw notFound("entity", id);
      return {
        status: 200,
        body: { kind: found.kind, path: `${base}${found.path}`, data: showEntity(kind, found.data) },
      };
    },
  },
  {
    method: "GET",
    path: "/changes",
    answer: async ({ store, given }) => ({
      status: 200,
      // An empty cursor is that of a reader who has none yet.
      body: await store.changes(readParameters(given, { cursor: (text) => text || null, limit: asNumber })),
    }),
  },
  {
    method: "POST",
    path: "/batch",
    answer: async (exchange) => {
      const { tenancy, request, given } = exchange;
      readParameters(given);
      refusePrecondition(request.headers);
      const body = await readJson(request);
      return withIdempotency(request, body, async (idempotency) => {
        const replies = (await runBatch(tenancy, (repo) => noteOperations(exchange, repo, body), {
          idempotency,
          isClientCall: true,
        })) as Reply[];
        return { status: 200, body: { results: replies.map(({ status, body = null }) => ({ status, body })) } };
      });
    },
  },
];

export function findEndpoint(segments: readonly string[]): Endpoint | undefined {
  return ENDPOINTS.find(({ path }) => {
    const expected = path.split("/").slice(1);
    return (
      expected.length === segments.length && expected.every((word, at) => word.startsWith("{") || word === segments[at])
    );
  });
}
