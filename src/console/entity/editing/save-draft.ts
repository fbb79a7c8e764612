import { callBatch } from "../../api/batch.ts";
import { type Call, call as callOnce } from "../../api/call.ts";
import { Failure, failureOf, type InputError } from "../../api/http.ts";
import { withPlace } from "../../api/plain-words.ts";
import { findRelated, readReferents } from "../../api/related.ts";
import { textOf } from "../../form/typed-texts.ts";
import { sourcesOf } from "../../form/use-copies.ts";
import { apiPath, placeOf } from "../../model/model.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { withQuery } from "../../state/route.ts";
import { changedDescendants, type Draft, isChanged } from "./draft.ts";
import { placeError, placeOfEntry } from "./error-places.ts";
import { serializeDraft } from "./serialize-draft.ts";

/** No field can have this name, so the API refuses any body that holds it. */
const NO_FIELD = "validate only";

/**
 * Saves an entity with its descendants and links, all or nothing. `target` is the version that was edited, or the id for
 * a new entity. The errors of its failure are placed as the form looks for them.
 */
export async function saveDraft(call: Call, kind: Kind, target: Row | string, draft: Draft): Promise<Row> {
  const row = typeof target === "string" ? undefined : target;
  const { members, mistakes, entries, further } = serializeDraft(kind, row, await withSuggestions(kind, draft));
  const [method, path] = row ? ["PATCH", placeOf(kind, row.id)] : ["POST", kind.path];
  const place = (errors: readonly InputError[]): InputError[] => errors.map((error) => placeError(error, entries));
  if (mistakes.length > 0) {
    const others = await findOtherErrors(kind, method, path, members);
    const errors = [...mistakes, ...others.filter((error) => mistakes.every((one) => one.path !== error.path))];
    throw Object.assign(new Failure({ detail: errors.map(withPlace).join(" ") }), { errors: place(errors) });
  }
  try {
    const body = `{${[...(row ? [] : [`"id":"${target}"`]), ...members].join()}}`;
    const write = { method, path, body, version: row?.version };
    const readBack = { method: "GET", path: withQuery(path, includeFor(draft)) };
    const patches = further.map((patch) => ({ ...patch, method: "PATCH" }));
    const saved =
      patches.length > 0
        ? ((await callBatch(call, [write, ...patches, readBack])).at(-1) as Row)
        : await call<Row>(apiPath(path), write);
    // The save stands even if its names can't be read.
    await readReferents(kind, [saved]).catch(() => {});
    return saved;
  } catch (error) {
    const failure = failureOf(error);
    const prefix = further[(failure.index ?? 0) - 1]?.prefix ?? "";
    const inBody = failure.errors.map((one) => ({ ...one, path: prefix + one.path }));
    const errors = inBody.length > 0 ? place(inBody) : blameRemoval(failure, draft);
    throw Object.assign(failure, { errors });
  }
}

/** The API doesn't fill in a suggestion, so a save waits for any that the form has not shown yet. */
async function withSuggestions<Part extends Draft>(kind: Kind, draft: Part): Promise<Part> {
  const { texts, copies } = draft;
  const awaited = sourcesOf(kind, texts)
    .filter(({ field }) => field.suggestion && !copies?.[field.name] && !Object.hasOwn(texts, field.name))
    .map(async ({ field, target, id, name }) => [field.name, textOf(field, (await findRelated(target, id))?.[name])]);
  const [suggested, children] = await Promise.all([
    Promise.all(awaited),
    Promise.all(draft.children.map((child) => (child.isRemoved ? child : withSuggestions(child.kind, child)))),
  ]);
  return { ...draft, copies: { ...copies, ...Object.fromEntries(suggested) }, children };
}

/** The query that reads the lists which the save changes, as the answer to a single write has them. */
function includeFor(draft: Draft): Record<string, string> {
  const listsIn = ({ children }: Draft): string[] =>
    children
      .filter(isChanged)
      .flatMap((child) => [child.relation, ...listsIn(child).map((list) => `${child.relation}.${list}`)]);
  const lists = [...new Set(listsIn(draft))];
  return lists.length > 0 ? { include: lists.join() } : {};
}

/** The API doesn't say which deleted child is still in use, but often there is only one. */
function blameRemoval({ code, message }: Failure, draft: Draft): InputError[] {
  const removed = changedDescendants(draft).filter(({ isRemoved }) => isRemoved);
  if (code !== "still_referenced" || removed.length > 1) return [];
  return removed.map((child) => ({ path: placeOfEntry(child), message }));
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
  const { status, errors } = await callBatch(callOnce, [
    { method, path, body: `{${[...members, `"${NO_FIELD}":null`].join()}}` },
    { method: "GET", path: placeOf(kind, `${kind.prefix}_0000000000000`) },
  ]).then(() => new Failure({}), failureOf);
  return status === 422 ? errors.filter((error) => error.path !== NO_FIELD) : [];
}
