import type { Values } from "../../model/field.ts";
import { locate, pathOf } from "../../model/kind.ts";
import { invalidQuery } from "../../model/problem.ts";
import { BLANK_CONDITION } from "../../query/bulk-condition.ts";
import { isBlank } from "../../query/example.ts";
import { leadsToField } from "../../query/field-path.ts";
import { FLAG, type Options, option } from "../../query/options.ts";
import {
  patchOptions,
  replaceOptions,
  storedAmounts,
  storedInput,
  storedUpsertKey,
} from "../../repository/view/input.ts";
import { showWritten } from "../../repository/view/output.ts";
import type { Upserted } from "../../repository/write/upsert.ts";
import { precondition } from "../etag.ts";
import { type QuerySubject, readFiltered } from "../filter-parameters.ts";
import { asFlag, asNames, asText, type Given, readParameters } from "../parameters.ts";
import { countReply, emptyReply, writtenReply } from "./replies.ts";
import { type Asked, type Reply, type Route, route } from "./route.ts";

const byFilter = {
  on: "collection",
  read: (subject: QuerySubject, given: readonly Given[]): Options => {
    const options = readFiltered(subject, given, { q: asText });
    const [blank] = given.find((parameter) => isLeftBlank(subject, parameter)) ?? [];
    if (blank) throw invalidQuery(blank, BLANK_CONDITION);
    return options;
  },
  reply: countReply,
} as const;

/** As a form sends a field that was left empty. To mean the empty text, a client writes an equality or a `filter`. */
function isLeftBlank({ kind }: QuerySubject, [name, texts]: Given): boolean {
  if (name === "q") return texts.some(isBlank);
  return texts.includes("") && !leadsToField(kind, name) && !/\.(eq|ieq|in)$/.test(name);
}

export const WRITE_ROUTES: readonly Route[] = [
  route<Values | Values[] | Upserted | Upserted[]>({
    method: "POST",
    on: "collection",
    uses: "create",
    hasBody: true,
    read: ({ kind }, given) => {
      const { upsert } = readParameters(given, { upsert: asNames });
      return upsert ? { upsert: storedUpsertKey(kind, upsert) } : {};
    },
    call: (repository, { kind, body, options: { upsert } }) => {
      const input = storedInput(kind, body);
      if (upsert) return Array.isArray(body) ? repository.upsertMany(upsert, input) : repository.upsert(upsert, input);
      return Array.isArray(body) ? repository.createMany(input) : repository.create(input);
    },
    reply: (result, asked) => {
      const outcomes = [result]
        .flat()
        .map((one) => (asked.options.upsert ? (one as Upserted) : { created: true, data: one as Values }));
      if (!Array.isArray(result)) return storedReply(outcomes[0] as Upserted, asked);
      return {
        status: asked.options.upsert ? 200 : 201,
        body: { data: outcomes.map(({ data }) => showWritten(asked.kind, data)) },
      };
    },
  }),
  route({
    method: "PUT",
    on: "entity",
    uses: "replace",
    hasBody: true,
    call: (repository, { kind, id, body, headers }) =>
      repository.replace(id, storedInput(kind, body), { ...precondition(headers), ...replaceOptions(kind) }),
    reply: writtenReply,
  }),
  route({
    method: "PATCH",
    on: "entity",
    uses: "update",
    hasBody: true,
    call: (repository, { kind, id, body, headers }) =>
      repository.update(id, storedInput(kind, body), { ...precondition(headers), ...patchOptions(kind) }),
    reply: writtenReply,
  }),
  route({
    method: "DELETE",
    on: "entity",
    uses: "delete",
    read: (_subject, given) => readParameters(given, { purge: asFlag }),
    call: (repository, { id, options, headers }) =>
      repository[option(options, "purge", FLAG) ? "purge" : "delete"](id, precondition(headers)),
    reply: emptyReply,
  }),
  route({
    method: "POST",
    on: "entity",
    segment: "increment",
    uses: "increment",
    hasBody: true,
    call: (repository, { kind, id, body, headers }) =>
      repository.increment(id, storedAmounts(kind, body), precondition(headers)),
    reply: writtenReply,
  }),
  route({
    method: "POST",
    on: "entity",
    segment: "restore",
    uses: "restore",
    call: (repository, { id, headers }) => repository.restore(id, precondition(headers)),
    reply: writtenReply,
  }),
  route({
    ...byFilter,
    method: "PATCH",
    uses: "updateMany",
    hasBody: true,
    call: (repository, { kind, options, body }) =>
      repository.updateMany(options, storedInput(kind, body), patchOptions(kind)),
  }),
  route({
    ...byFilter,
    method: "DELETE",
    uses: "deleteMany",
    call: (repository, { options }) => repository.deleteMany(options),
  }),
];

export function actionRoute(action: string): Route {
  return route({
    method: "POST",
    on: "entity",
    segment: action,
    uses: "act",
    call: (repository, { id, headers }) => repository.act(id, action, precondition(headers)),
    reply: writtenReply,
  });
}

function storedReply({ created, data }: Upserted, asked: Asked): Reply {
  const { kind, ancestors, base } = asked;
  const reply = writtenReply(data, asked);
  if (!created) return reply;
  return {
    ...reply,
    status: 201,
    headers: { ...reply.headers, Location: `${base}${pathOf([...ancestors, locate(kind, data.id)])}` },
  };
}
