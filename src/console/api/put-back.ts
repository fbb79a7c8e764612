import { difference } from "../form/merge-patch.ts";
import { copiesFrom } from "../model/copies.ts";
import { placeOf } from "../model/model.ts";
import type { Field, Kind, Row } from "../model/outline.ts";
import { withQuery } from "../state/route.ts";
import type { Operation } from "./batch.ts";

/** An edit can't be undone if the caller is not shown the old value. */
export const canPutBack = ({ name }: Field, row: Row): boolean => Object.hasOwn(row, name);

/** Where to send a patch that gives these fields whole, so that their JSON is not merged. */
export function placeToOverwrite(kind: Kind, id: string, fields: readonly Field[]): string {
  const overwrite = fields.flatMap(({ name, type }) => (type === "json" ? name : [])).join();
  return withQuery(placeOf(kind, id), overwrite ? { overwrite } : {});
}

/**
 * The patch that gives these fields the values that they had `then`, and the write that must follow it, if any. That
 * write keeps what would be copied anew from a reference, and sets the JSON that a merge patch can't.
 */
export function putBack(
  kind: Kind,
  now: Row,
  then: Row,
  fields: readonly Field[],
): { patch: Record<string, unknown>; further: Operation[] } {
  const patch: Record<string, unknown> = {};
  const whole = copiesFrom(
    kind,
    now,
    fields.map(({ name }) => name),
  ).filter(({ name }) => then[name] != null);
  for (const field of fields) {
    const { name, type } = field;
    try {
      patch[name] = type === "json" ? difference(now[name], then[name], name) : then[name];
    } catch {
      whole.push(field);
    }
  }
  const path = placeToOverwrite(kind, now.id, whole);
  const body = JSON.stringify(Object.fromEntries(whole.map(({ name }) => [name, then[name]])));
  return { patch, further: whole.length > 0 ? [{ method: "PATCH", path, body }] : [] };
}

/** The same as the requests of a batch, which is refused if the entity has changed since `now`. */
export function writesBack(kind: Kind, now: Row, then: Row, fields: readonly Field[]): Operation[] {
  const { patch, further } = putBack(kind, now, then, fields);
  return [
    { method: "PATCH", path: placeOf(kind, now.id), version: now.version, body: JSON.stringify(patch) },
    ...further,
  ];
}
