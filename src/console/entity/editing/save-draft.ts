import { call } from "../../api/call.ts";
import { Failure, failureOf, type InputError } from "../../api/http.ts";
import { readReferents } from "../../api/related.ts";
import { apiPath, placeOf } from "../../model/model.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { inputFields } from "../permissions.ts";
import type { Draft } from "./draft.ts";
import { serializeDraft } from "./serialize-draft.ts";

/** No field can have this name, so the API refuses any body that holds it. */
const NO_FIELD = "validate only";

/**
 * Saves an entity with its children and links, all or nothing. In its failure, a child's field has the path
 * `{key}/{field}`, which stays true when other children are added or dropped.
 */
export async function saveDraft(kind: Kind, row: Row | undefined, draft: Draft, idempotencyKey: string): Promise<Row> {
  const { members, mistakes, keys } = serializeDraft(kind, row, draft);
  const [method, path] = row ? ["PATCH", placeOf(kind, row.id)] : ["POST", kind.path];
  const failure = (errors: readonly InputError[], cause?: Failure): Failure =>
    new Failure({
      status: cause?.status,
      requestId: cause?.requestId,
      detail: cause?.message ?? errors.map((error) => `${error.path}: ${error.message}`).join(" "),
      errors: errors.map((error) => {
        const [start, key] = [...keys].find(([one]) => error.path.startsWith(one)) ?? [];
        return start ? { ...error, path: `${key}/${error.path.slice(start.length)}` } : error;
      }),
    });
  if (mistakes.length > 0) {
    const others = await findOtherErrors(kind, method, path, members);
    throw failure([...mistakes, ...others.filter((error) => mistakes.every((one) => one.path !== error.path))]);
  }
  try {
    const body = `{${members.join()}}`;
    const saved = await call<Row>(apiPath(path), { method, body, version: row?.version, idempotencyKey });
    await readReferents(kind, [saved]);
    return saved;
  } catch (error) {
    throw failure(failureOf(error).errors, failureOf(error));
  }
}

/**
 * Asks the API what is wrong with the fields that could be sent, so that all are marked at once. It has no route that
 * only validates. The unknown field stops the write at its validation, before any hook. Should an override drop that
 * field, the read of an entity that can't exist undoes the batch.
 */
async function findOtherErrors(
  kind: Kind,
  method: string,
  path: string,
  members: readonly string[],
): Promise<InputError[]> {
  const write = `{"method":"${method}","path":"${path}","body":{${[...members, `"${NO_FIELD}":null`].join()}}}`;
  const read = JSON.stringify({ method: "GET", path: placeOf(kind, `${kind.prefix}_0000000000000`) });
  const { status, errors } = await call(apiPath("/batch"), {
    method: "POST",
    body: `{"operations":[${write},${read}]}`,
  }).then(() => new Failure({}), failureOf);
  return status === 422 ? errors.filter((error) => error.path !== NO_FIELD) : [];
}

/** The paths of the children's fields that are in the form. */
export const childPaths = ({ children }: Draft): string[] =>
  children.flatMap(({ key, kind }) => inputFields(kind).map(({ name }) => `${key}/${name}`));

/** The part of a failure that is about one child, with paths that start at the child. */
export function failureOfChild(failure: Failure | undefined, key: string): Failure {
  const own = failure?.errors.filter(({ path }) => path.startsWith(`${key}/`)) ?? [];
  return new Failure({ errors: own.map((error) => ({ ...error, path: error.path.slice(key.length + 1) })) });
}
